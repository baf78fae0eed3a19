export {};
export { calibratedBand, fitCalibration } from './ensemble/calibration.js';
export type { Calibration, CalibrationPoint } from './ensemble/calibration.js';
