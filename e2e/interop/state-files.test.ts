import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { readStateFile } from '@ektlab/formats';
import { createGrid, sampleOnGrid } from '@ektlab/grids';
import { peerPython } from '@ektlab/tools';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ektlab, ektlabJson, scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const inScratch = { cwd: scratch.path };

let interpreter;
const python = (script) =>
  execFileSync(interpreter, ['-c', `import h5py, json, numpy as np\n${script}`], {
    ...inScratch,
    encoding: 'utf8',
  });

beforeAll(() => {
  interpreter = peerPython('interop');
  python(`
p, c, phi = np.geomspace(0.1, 15, 12), np.linspace(-1, 1, 7), np.linspace(0, 2 * np.pi, 7)
P, C, PHI = np.meshgrid(p, c, phi, indexing='ij')
f = np.exp(-P * (1 + 0.3 * C + 0.2 * np.sqrt(1 - C**2) * np.sin(PHI)))

def save(name, dtype, **options):
    with h5py.File(name, 'w') as file:
        for key, data in dict(p=p, cos_theta=c, phi=phi, f=f).items():
            file.create_dataset(key, data=data, dtype=dtype, **options)

save('plain.h5', 'f8')
save('single.h5', 'f4', compression='gzip', shuffle=True, fletcher32=True)
save('big-endian.h5', '>f8')
save('lzf.h5', 'f8', compression='lzf')
table = np.column_stack([x.ravel() for x in (f, PHI, P, C)])
np.savetxt('numpy.txt', table, header='f phi p cos_theta')
with h5py.File('bomb.h5', 'w') as file:
    for key in 'pf':
        file.create_dataset(key, shape=(10**11,), dtype='f8', chunks=(1000,), compression='gzip')
`);
});

describe('states from Python', () => {
  const grid = createGrid({ shape: [12, 7, 6], knee: 0 });
  const exact = sampleOnGrid(grid, (p, c, phi) =>
    Math.exp(-p * (1 + 0.3 * c + 0.2 * Math.sqrt(1 - c * c) * Math.sin(phi))),
  );

  it.each(['plain.h5', 'single.h5', 'big-endian.h5', 'numpy.txt'])(
    '%s keeps its grid and values',
    async (name) => {
      const state = await readStateFile(join(scratch.path, name));
      expect([state.liesOnGrid, state.grid.shape]).toEqual([true, grid.shape]);
      state.f.forEach((value, node) => expect(value / exact[node]).toBeCloseTo(1, 6));
    },
  );

  it('LZF, which needs a plugin, is refused with the remedy', async () => {
    await expect(readStateFile(join(scratch.path, 'lzf.h5'))).rejects.toThrow(/lzf.*gzip/);
  });

  it('a small file that unpacks past the limit is refused unread', async () => {
    const env = { NODE_OPTIONS: '--max-old-space-size=64' };
    const { code, stderr } = await ektlab(['kernel', '--input', 'bomb.h5'], { ...inScratch, env });
    expect([code, stderr]).toEqual([2, expect.stringContaining('Keep at most 4000000')]);
  });
});

describe('results in Python', () => {
  it('h5py and NumPy integrate the rates of kernel --out to what --json prints', async () => {
    const args = ['kernel', '--input', 'plain.h5', '--events', '2e4', '--workers', '1', '--out'];
    const { inelastic } = await ektlabJson([...args, 'rates.h5'], inScratch);
    await ektlabJson([...args, 'rates.csv'], inScratch);
    const found = python(`
file, table = h5py.File('rates.h5'), np.genfromtxt('rates.csv', delimiter=',', names=True)
p, rate = file['p'][:], file['dfdt_inelastic'][:]
number = np.trapezoid(p**2 * np.trapezoid(rate.mean(2), file['cos_theta'][:]), p) / (4 * np.pi**2)
same = np.array_equal(table['dfdt_elastic'], file['dfdt_elastic'][:].ravel())
print(json.dumps([number, same, table.dtype.names, int(file.attrs['lambda'])]))`);
    expect(JSON.parse(found)).toEqual([
      expect.closeTo(inelastic.number.value, 10),
      true,
      ['p', 'cos_theta', 'phi', 'f', 'dfdt_elastic', 'dfdt_inelastic'],
      10,
    ]);
  });

  it('h5py integrates the states of evolve --out to what --json prints', async () => {
    const { moments } = await ektlabJson(
      ['evolve', '--f', 'exp(-p^2)', '--times', '0,1,2', '--out', 'states.h5'],
      inScratch,
    );
    const found = python(`
file = h5py.File('states.h5')
p = file['p'][:]
number = np.trapezoid(p**2 * file['f'][:], p) / (2 * np.pi**2)
print(json.dumps([file['t'][:].tolist(), file['f_error'].shape, number.tolist()]))`);
    expect(JSON.parse(found)).toEqual([
      [0, 1, 2],
      [3, 64],
      moments.number.map((value) => expect.closeTo(value, 12)),
    ]);
  });
});
