import { z } from 'zod'
import { Name } from './fields.ts'
import { read } from './method.ts'
import { founding } from './networks.ts'

export const FoundingReview = z.object({
  data: z.array(
    z.object({
      key: z.string().describe("The term's name for programs"),
      term: z.string(),
      value: z.string().describe('In words, with its unit'),
      isDefault: z.boolean().describe('The founder did not choose it'),
      meaning: z.string(),
    }),
  ),
  dependsOn: z.array(z.string()).describe('What must hold for the network to go on'),
})
export type FoundingReview = z.output<typeof FoundingReview>

export const reviewMethods = {
  'network.review': read(
    'Gives every term that a network would be founded with, defaults included, and founds nothing.',
    {
      name: Name.describe("The network's name"),
      ...founding,
      validators: z
        .int()
        .min(1)
        .max(100)
        .optional()
        .describe('How many validators found it in a ceremony; by default this computer alone does'),
    },
    FoundingReview,
  ),
}
