import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadEnsemble } from '@ektlab/surrogates';
import { relativeDistance } from '@ektlab/surrogates/testing';
import { peerPython } from '@ektlab/tools';
import { afterAll, expect, test } from 'vitest';
import { ektlab, scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const python = peerPython('interop');

const CHECK = `
import onnx
onnx.checker.check_model("ensemble.onnx", full_check=True)
z = np.tile(np.repeat(grid["cosTheta"], len(grid["phi"])), len(grid["p"]))
cells = np.stack([a / np.expm1(p * np.sqrt(1 + xi * z**2) / t) for a, xi, t in
                  [(0.6, 1, 1.3), (1.5, 3, 1.1), (1.3, 0.2, 0.9)]])
if "species" in grid:
    cells = np.hstack([cells, [[0], [0.3], [1.2]] * cells / (1 + 2 * cells)])
cells = cells.astype(np.float32)
(total,) = onnxruntime.InferenceSession("ensemble.onnx").run(["dfdt"], {"f": cells})
(first,) = onnxruntime.InferenceSession("member-0.onnx").run(["dfdt_elastic"], {"f": cells})
print(json.dumps(dict(cells=cells.tolist(), total=total.tolist(), first=first.tolist(),
                      example=np.abs(dfdt * np.resize(p, dfdt.shape)**3).max(axis=1).tolist())))
`;

test.each(['isotropic', 'isotropic-qcd', 'anisotropic'])(
  "Python's onnxruntime gives the rates of %s, cell by cell",
  async (name) => {
    const out = join(scratch.path, name);
    const { code, stderr } = await ektlab(['export', name, '--format', 'onnx', '--out', out], {
      cwd: scratch.path,
    });
    expect(code, stderr).toBe(0);
    const example = /```python\n(.*?)```/s.exec(readFileSync(join(out, 'README.md'), 'utf8'))?.[1];
    const seen = JSON.parse(
      execFileSync(python, ['-c', example + CHECK], {
        cwd: out,
        encoding: 'utf8',
        maxBuffer: 1e8,
        env: { ...process.env, ORT_DISABLE_TELEMETRY: '1' },
      }),
    );
    const [disturbed, thermal] = seen.example;
    expect(thermal / disturbed).toBeLessThan(1e-3);

    const ensemble = await loadEnsemble(name);
    const kernels = await ensemble.kernels();
    expect(seen.cells).toHaveLength(3);
    for (const [cell, values] of seen.cells.entries()) {
      const f = Float64Array.from(values);
      const rates = [];
      for (const kernel of kernels) rates.push(await kernel.evaluate(f));
      const mean = f.map(
        (_, i) => rates.reduce((sum, r) => sum + r.elastic[i] + r.inelastic[i], 0) / rates.length,
      );
      expect(relativeDistance(seen.first[cell], rates[0].elastic, ensemble.grid)).toBeLessThan(
        3e-3,
      );
      expect(relativeDistance(seen.total[cell], mean, ensemble.grid)).toBeLessThan(3e-3);
    }
    for (const kernel of kernels) await kernel.close();
  },
);
