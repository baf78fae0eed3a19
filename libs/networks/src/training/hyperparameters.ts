import { z } from 'zod';
import { ACTIVATIONS } from '../network/activations.js';
import { hiddenSchema } from '../network/network.js';
import { PRUNINGS } from '../pruning/schedule.js';
import { SCHEDULES } from './schedule.js';

/** What a search may vary in a network and its training. It is flat, so a space can name any field. */
export const hyperparametersSchema = z.strictObject({
  hidden: hiddenSchema.default([128, 128]).describe('The width of each hidden layer.'),
  activation: z.enum(ACTIVATIONS).default('relu').describe('The activation of the hidden layers.'),
  batchSize: z.int().min(1).max(65_536).default(256).describe('The rows in one step of Adam.'),
  learningRate: z.number().positive().default(1e-3).describe('The peak learning rate of Adam.'),
  schedule: z
    .enum(SCHEDULES)
    .default('cosine')
    .describe('How the learning rate changes over the epochs.'),
  weightDecay: z
    .number()
    .min(0)
    .max(10)
    .default(0)
    .describe(
      'Decoupled weight decay: a step shrinks the matrices by this times the learning rate.',
    ),
  pruning: z
    .enum(PRUNINGS)
    .default('none')
    .describe(
      'How the smallest weights of the first and last layers are removed, or the least useful units of a closure.',
    ),
  sparsity: z
    .number()
    .min(0)
    .max(0.999)
    .default(0.8)
    .describe(
      'The share of the weights of the first and last layers that pruning removes, or of the units of a closure.',
    ),
  pruningFrequency: z.int().min(1).default(1).describe('The epochs between two prunings.'),
  pruneInStrips: z
    .boolean()
    .optional()
    .describe(
      'Whether weights go in strips of 16 neighbours, which makes a network quicker to run.',
    ),
});

/** How to shape and train a network. */
export type Hyperparameters = z.output<typeof hyperparametersSchema>;
