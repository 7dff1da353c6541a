import type { ListColumn } from '../../../shared/api/payment-lists.ts'

export const columnTitle = ({ letter, heading }: ListColumn) =>
  heading === '' ? `Column ${letter}` : `${letter} · ${heading}`
