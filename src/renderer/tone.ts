/** The meanings that a colour can carry; styles/tokens.css gives each its pair of colours. */
export type Tone = 'neutral' | 'accent' | 'good' | 'warn' | 'bad' | 'info'
