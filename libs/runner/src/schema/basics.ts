import { z } from 'zod';

export const positive = z.number().positive();
export const count = (least: number, most: number): z.ZodInt => z.int().min(least).max(most);
export const epochs = count(1, 1_000_000);
