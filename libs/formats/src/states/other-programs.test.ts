import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scratchFiles } from './testing/scratch.js';

const { read } = scratchFiles();

const P = [0.1, 0.3, 0.8, 1.9, 4.2, 9.5];
const F = [18.1, 4.94, 1.12, 0.157, 0.00714, 0.0000158];
const rows = (format, end = '\n') => P.map((p, i) => format(p, F[i], i)).join(end) + '\n';
const SPACED = rows((p, f) => `${p} ${f}`);
const PLAIN = rows((p, f) => `${p},${f}`);

const COS = [-1, 0, 1];
const axial = (format) => rows((p, f) => COS.map((c) => format(p, c, f * (3 + c))).join('\n'));
const AXIAL = axial((...cells) => cells.join(' '));
const AXIAL_F = F.flatMap((f) => COS.map((c) => f * (3 + c)));

async function expectState(content, options?) {
  const { grid, f } = await read(content, options);
  expect([[...grid.p], [...f]]).toEqual([P, F]);
}

async function expectRefusal(content, message, options?) {
  const error = await read(content, options).catch((thrown) => thrown);
  expect([error.name, error.message]).toEqual(['InputError', expect.stringContaining(message)]);
}

const GNUPLOT = '\n# Curve 0 of 1, 6 points\n# Curve title: "2*exp(-x)/x"\n';
const mathematica = (x) => x.toExponential().replace(/e\+?/, '`16.*^');

describe('a table from another program', () => {
  it.each(
    Object.entries({
      "gnuplot's set table": `${GNUPLOT}# x y type\n${rows((p, f, i) => `${p} ${f}  ${i ? 'i' : 'o'}`)}`,
      'gnuplot, undefined at 0': `${GNUPLOT}# x y type\n0 0 u\n${rows((p, f) => `${p} ${f} i`)}`,
      'gnuplot with error bars': `# x y ylow yhigh type\n${rows((p, f) => `${p} ${f} 0 20 i`)}`,
      Grace: `@target G0.S0\n@type xy\n${SPACED}&\n`,
      'Grace with labels': `@ xaxis label "p"\n@ yaxis label "f(p)"\n${SPACED}`,
      "R's printed matrix": `     [,1] [,2]\n${rows((p, f, i) => `[${i + 1},] ${p} ${f}`)}`,
      "Stata's list": `   +-----+\n   |  p  f |\n   |-----|\n${rows((p, f, i) => `${i + 1}. | ${p}  ${f} |`)}`,
      'a solver that lists its parameters': `# lambda = 10, T = 0.9\n${SPACED}`,
      "Fortran's namelist": `&params np=6, lambda=10.0 /\n${SPACED}`,
      'a solver with a title of two words': `# overoccupied plasma\n${SPACED}`,
      'a solver that spells its names out': `momentum distribution\n${SPACED}`,
      'a plot digitiser': `x, y\n${PLAIN}`,
      "NumPy's savetxt of two rows": `# p, f\n${P.join(' ')}\n${F.join(' ')}\n`,
      "NumPy's savetxt with a footer": `${SPACED}# p f\n`,
      "NumPy's print": `[${rows((p, f) => `[${p} ${f}]`, '\n ').trim()}]\n`,
      "NumPy's repr": rows((p, f) => `np.float64(${p}),np.float64(${f})`),
      'Python tuples': `[${rows((p, f) => `(${p}, ${f})`, ', ').trim()}]`,
      JSON: JSON.stringify([['f', 'p'], ...P.map((p, i) => [F[i], p])], null, 2),
      'pandas with no names': `,0,1\n${rows((p, f, i) => `${i},${p},${f}`)}`,
      'pandas with no names or index': `0,1\n${PLAIN}`,
      'pandas with no header': rows((p, f, i) => `${i},${p},${f}`),
      "pandas' to_string": `     p     f\n${rows((p, f, i) => `${i}  ${p}  ${f}`)}`,
      "R's write.table": `"p" "f"\n${rows((p, f, i) => `"${i + 7}" ${p} ${f}`)}`,
      "R's write.table of a matrix": `"V1" "V2"\n${rows((p, f, i) => `"${i + 1}" ${p} ${f}`)}`,
      "R's write.csv2": `"";"p..GeV.";"f.p."\n${rows((p, f, i) => `"${i + 1}";${p};${f}`.replaceAll('.', ','))}`,
      "Mathematica's Put": `(* Created with the Wolfram Language *)\n{${rows((p, f) => `{${p}, \n ${mathematica(f)}}`, ', ')}}`,
      "Mathematica's exact numbers": `"p","f[p]"\n0,ComplexInfinity\n${rows((p, f) => `"${p * 10}/10",${f}`)}`,
      "Julia's Float32": `Column1,Column2\n${rows((p, f) => `${p},${f.toExponential().replace('e', 'f')}`)}`,
      Octave: `# name: a\n# type: matrix\n# rows: 6\n# columns: 2\n${SPACED}`,
      Tecplot: `VARIABLES = "p" "f"\nZONE I=6\n${SPACED}`,
      'Fortran with a remark': rows((p, f) => ` ${p} ${f} ! a remark`),
      'a spreadsheet that names its separator': `sep=,\n${PLAIN}`,
      'a solver that numbers its columns': `# [1]=f [2]=p\n${rows((p, f) => `${f} ${p}`)}`,
      'a solver that describes each column': `# column 1: f\n# column 2: error\n# column 3: p in GeV\n${rows((p, f) => `${f} 0 ${p}`)}`,
      'a solver that calls them k and f_g': `# k f_g f_q\n${rows((p, f) => `${p} ${f} 0`)}`,
      'a solver that counts with k': `k p f\n${rows((p, f, i) => `${i} ${p} ${f}`)}`,
    }),
  )('is read from %s', (_, content) => expectState(content));

  it.each(
    Object.entries({
      'nested brackets': `# p cos(theta) f(p, cos(theta))\n${AXIAL}`,
      LaTeX: `$p/T$ $\\cos\\theta$ $f(p,\\cos\\theta)$\n${AXIAL}`,
      "Mathematica's names": `p Cos[\\[Theta]] f\n${AXIAL}`,
      "R's names": `p cos.theta. f.p..cos.theta..\n${AXIAL}`,
      'no header': AXIAL,
      'its sizes above': `6 3\n${AXIAL}`,
      'its sizes under the header': `# p cos_theta f\n6 3\n${AXIAL}`,
      "gnuplot's surface": `# Surface 0 of 1 surfaces\n${axial((p, c, f) => `${c < 0 ? `\n# IsoCurve ${p}, 3 points\n# x y z type\n` : ''}${p} ${c} ${f} i`)}`,
      "Fortran's columns that touch": axial((p, c, f) => `${p}${c.toFixed(1).padStart(4)} ${f}`),
    }),
  )('is read with an angle and %s', async (_, content) => {
    expect([...(await read(content)).f]).toEqual(AXIAL_F);
  });

  it('gives the state under a chosen label of time', async () => {
    const text = `# t = 0\n${rows((p, f) => `${1.1 * p} ${2 * f}`)}\n# t = 1.5\n${SPACED}`;
    await expectState(text, { time: 1.5 });
    await expectRefusal(text, 't = 0, 1.5. Choose one with --input-time');
  });

  it("is refused with several of gnuplot's curves, or a value flagged as undefined", async () => {
    await expectRefusal(`# Curve 0 of 2, 6 points\n${SPACED}`, 'holds 2 plots');
    await expectRefusal(`# x y type\n${rows((p, f) => `${p} ${f} i`)}12 0 u\n`, 'line 8: f is NaN');
  });
});

describe('a line that is no point', () => {
  it.each([
    '# Np lambda\n6 10\n# p f\n',
    '6 10\np f\n',
    'Np lambda\n6 10\nT mu\n0.05 30\np f\n',
    '6 10 0.5\n# p f\n',
    '6 10 0.5\n',
    '# Np lambda\n6 10\n# x y\n',
  ])('is passed over with a warning above the table: %j', async (above) => {
    await expectState(above + SPACED);
    expect((await read(above + SPACED)).warnings.join()).toMatch(/"6 10.*is not read as a point/);
  });

  it.each([
    [`6 10\n${SPACED}`, 'line 1: f is 10 at p = 6'],
    [`p f\n64 10\n${SPACED}`, 'line 2: f is 10 at p = 64'],
    [`${SPACED}64 10\n`, 'line 7: f is 10 at p = 64'],
    [`${SPACED}0.01 1.5\n`, 'line 7: f is 1.5 at p = 0.01'],
    [`6 10\n6.5 3\n${SPACED}`, 'line 1: f is 10 at p = 6'],
    ['0.01 15\n0.1 0.001\n1 0.002\n2 0.5\n4 0.01\n', 'line 1: f is 15 at p = 0.01'],
    [SPACED.replace('9.5', '6 10\n9.5'), 'line 6: f is 10 at p = 6'],
    [`# pmin pmax\n0.01 15\n${SPACED}`, 'line 1: "# pmin pmax" may name the columns'],
    [`# p f\n${SPACED}# p dfdt\n12 0.1e-6\n`, 'line 8: "# p dfdt" begins another table'],
    [`# p f\n${SPACED}# f p\n0.05 12\n`, 'line 8: "# f p" begins another table'],
    [`${SPACED}Total 24.3\n`, 'line 7: p is "Total"'],
  ])('is refused where it could be one: %j', (content, message) => expectRefusal(content, message));

  it('is taken as a point once --columns names the columns', async () => {
    await expectRefusal(`${SPACED}64 10\n`, '--columns');
    expect((await read(`${SPACED}64 10\n`, { columns: 'p,f' })).f[6]).toBe(10);
  });

  it('is not seen in a late point that fits, a step, a narrow peak or a steep power', async () => {
    const lines = SPACED.trim().split('\n');
    await expectState([...lines.toSpliced(2, 1), lines[2]].join('\n'));
    for (const shape of [
      (p) => Number(p < 2),
      (p) => Math.exp(-40 * (p - 2) ** 2),
      (p) => p ** -6,
    ]) {
      const points = Array.from({ length: 20 }, (_, i) => `${(i + 1) / 4} ${shape((i + 1) / 4)}`);
      expect((await read(`p f\n${points.join('\n')}\n`)).warnings).toEqual([]);
    }
  });

  it('never passes as a point, wherever two parameters stand', async () => {
    const stray = fc.tuple(fc.integer({ min: 3, max: 512 }), fc.integer({ min: 3, max: 100 }));
    const header = fc.constantFrom([], ['p f'], ['# p f'], ['# x y']);
    const property = fc.asyncProperty(stray, header, fc.nat(), async (numbers, head, place) => {
      const lines = [...head, ...SPACED.trim().split('\n')];
      const text = lines.toSpliced(place % (lines.length + 1), 0, numbers.join(' ')).join('\n');
      return read(text).then(
        ({ f }) => f.join() === F.join(),
        (error) => error.message.includes(`line ${(place % (lines.length + 1)) + 1}:`),
      );
    });
    await fc.assert(property, { seed: 6, numRuns: 300 });
  });
});

describe('a header that names another quantity', () => {
  it.each([
    '# t energy',
    'time occupancy',
    '# energy distribution',
    '# radius height',
    'time gluons',
    '# k n(k)',
    '# p dN/dp [1/GeV]',
    '# p energy density',
    '# p p^2 f',
    '# p log f',
    '# log10(f) as a function of p',
    "# p f'",
    '# p -f',
    '# p f/T',
    '# p f(p)/f_eq(p)',
    '# p f(p)*(1+f)',
    '# p f [log10]',
    '# p f [1/GeV^2]',
    '# p (log) f',
    '# p dfdt\n# written today',
    '# p n(t=0)',
    '@ xaxis label "time"\n@ yaxis label "energy"',
    '# column 1: p\n# column 2: energy',
  ])('is refused, until --columns says otherwise: %j', async (header) => {
    await expectRefusal(`${header}\n${SPACED}`, '--columns');
    await expectState(`${header}\n${SPACED}`, { columns: 'p,f' });
  });
});

describe('--columns', () => {
  const table = `Run 5\nlabel n(k) err q\n${rows((p, f, i) => `a${i} ${f} 0.1 ${p}`)}`;

  it.each([
    ['_,f,_,p'],
    [',F,,p'],
    ['- f - p'],
    ['p=4,f=2'],
    ['4:2'],
    ['p=q, f=n'],
    ['q,n(k)'],
    [['p=4', 'f=2']],
  ])('reads a table by %j', (columns) => expectState(table, { columns }));

  it('adds to a header, and may leave out the last columns', async () => {
    const text = `p f g\n${rows((p, f) => `${p} 1 ${f}`)}`;
    await expectState(text, { columns: 'f=g' });
    await expectState(text, { columns: 'f=3' });
    await expectState(
      rows((p, f) => `${p} ${f} 0.1`),
      { columns: 'p,f' },
    );
  });

  it.each([
    ['p,f,f', 'names f twice'],
    ['p=1,f=1', 'p and f are the same column'],
    ['p=0,f=1', 'count from 1'],
    ['p=1,g=2', '"g" is none of'],
    ['p=1,f', '"f" has no ='],
    ['', 'does not name p and f'],
    ['p=1,f=3', 'there are 2 columns, but --columns asks for column 3'],
    ['f=gluons', 'no header that names "gluons"'],
    [5, 'columns is 5'],
  ])('refuses %j', (columns, message) => expectRefusal(SPACED, message, { columns }));
});
