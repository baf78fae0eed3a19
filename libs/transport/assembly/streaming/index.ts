export { addToTensor, addEnergies, gatherCells, scatterCells } from './cells';
export { scaleAndSum, shiftColumns, shiftRows } from './shift';
