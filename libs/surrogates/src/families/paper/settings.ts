import { z } from 'zod';

export const MOST_COMPONENTS = 128;

/** Each departs from the recipe as the paper prints it. */
export const settingsSchema = z.object({
  components: z
    .int()
    .min(0)
    .max(MOST_COMPONENTS)
    .optional()
    .describe('The principal components that the network works in. 0 is the whole grid.'),
  loss: z
    .enum(['mse', 'relative'])
    .optional()
    .describe("The plain mean squared error, or each state's error over the size of its rate."),
  displacement: z
    .number()
    .min(0)
    .max(3)
    .optional()
    .describe('The noise on the minor components of an input, in units of their spread.'),
  anchored: z
    .boolean()
    .optional()
    .describe('Whether the network is g(x) − g(0), which makes equilibrium a fixed point.'),
});
