import { fieldName, valueAt } from '@ektlab/base/parse';
import type { ExperimentFile } from '../schema/experiment.js';
import type { Settings } from './settings.js';

/** The keys of `data` that mean something for imported pairs too. */
const SHARED_KEYS = ['validationShare'];

/** Whether an experiment labels samples of its own, or trains on its `pairs` alone. */
export function generatesSamples({ data, pairs }: ExperimentFile, settings: Settings): boolean {
  if (pairs.length === 0) {
    if (data.samples > 0) return true;
    const path = ['data', 'samples'];
    const message = `${fieldName(path)} is 0, and there are no pairs. Give samples, or list pairs.`;
    throw settings.refusal([{ path, message }]);
  }

  const section = valueAt(settings.data, ['data']);
  if (section === undefined) return false;
  const keys = Object.keys(Object(section));
  if (keys.includes('samples')) return data.samples > 0;

  const isInFile = (key?: string): boolean =>
    (valueAt(settings.inFile, key ? ['data', key] : ['data']) ?? null) !== null;
  const own = keys.filter((key) => !SHARED_KEYS.includes(key));
  // An override changes how samples are made, and only by naming families asks for some.
  const isBare = isInFile() && !SHARED_KEYS.some(isInFile);
  const generates = isBare || own.some(isInFile) || keys.includes('families');
  if (isInFile() || own.length > 0) {
    const message = generates
      ? `data.samples is not given, so ${data.samples} samples join the pairs. For none, give 0.`
      : 'data.samples is not given, so the pairs alone are trained on. Give it to add samples.';
    settings.warn({ path: ['data'], message });
  }
  return generates;
}
