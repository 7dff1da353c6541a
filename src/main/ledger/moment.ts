/** A block's height, and its time in whole milliseconds since 1970. */
export interface Moment {
  height: number
  time: number
}
