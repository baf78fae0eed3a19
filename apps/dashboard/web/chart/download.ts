import { fileStem, type Caption } from './caption.js';
import { captioned, toCsv, type CsvRows } from './csv.js';

export function download(caption: Caption, extension: string, type: string, text: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = `${fileStem(caption)}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** The first row holds the headings. */
export function downloadCsv(caption: Caption, rows: CsvRows): void {
  download(caption, 'csv', 'text/csv;charset=utf-8', toCsv(captioned(rows, caption)));
}
