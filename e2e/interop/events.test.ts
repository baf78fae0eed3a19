import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { peerPython, startRedis } from '@ektlab/tools';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { ektlab, ektlabJson, scratchFolder, startEktlab } from '../testing/ektlab.js';
import { COARSE, writeTrento } from '../testing/events.js';
import { hashesIn, until } from '../testing/runs.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const here = { cwd: scratch.path };
const RTA = ['transport', '--times', '0.25,0.5', '--collisions', 'rta', '--eta-over-s', '0.2'];

/** `fluid` gives T, e and u of a result's second time, the metric, and what the fluid leaves of T. */
const PRELUDE = `
import gzip, h5py, json, numpy as np
def fluid(f, axes):
    def matrix(prefix):
        return np.array([[f[f'{prefix}_{min(a + b, b + a)}'][1] for b in axes] for a in axes])
    T, e, u = matrix('T'), f['e'][1], np.array([f[f'u_{a}'][1] for a in axes])
    g = np.diag([1. if a == 't' else -1. for a in axes])
    ideal = 4 / 3 * e * u[:, None] * u[None] - np.multiply.outer(g, e / 3)
    return T, e, u, g, T - ideal - matrix('pi')`;

const python = (script: string) =>
  execFileSync(peerPython('interop'), ['-c', PRELUDE + script], {
    ...here,
    encoding: 'utf8',
  });

test("h5py writes events as TRENTo does, and finds in ektlab's result a fluid that solves its tensor", async () => {
  python(`
y, x = np.mgrid[-4.25:4.5:0.5, -4.25:4.5:0.5]
with h5py.File('many.hdf', 'w') as file:
    for number in [10, 2]:
        values = number * np.exp(-(x - 1)**2 - y**2 / 2)
        event = file.create_dataset(f'event_{number}', data=values, compression='gzip')
        event.attrs.update(mult=values.sum() * 0.25, npart=np.int32(7))
open('many.gz', 'wb').write(gzip.compress(open('many.hdf', 'rb').read()))`);
  const { events } = await ektlabJson(
    [...RTA, '--input', 'many.gz', '--fixed-grid', '--out', 'many'],
    here,
  );
  expect(events.map(({ name }) => name)).toEqual(['event_2', 'event_10']);

  const found = JSON.parse(
    python(`
f = h5py.File('many/event_10.h5')
T, e, u, g, left = fluid(f, 'txy')
flux = np.einsum('ab...,bc,c...->a...', T, g, u)
X, Y = np.meshgrid(f['x'], f['y'])
print(json.dumps(dict(
    shape=f['T_tt'].shape, tau=list(f['tau']), version=int(f.attrs['version']),
    units=[f[name].attrs['units'] for name in ['T_xy', 'x', 'observables/energy']],
    settings=json.loads(f.attrs['settings']), origin=f.attrs['origin'],
    start=abs(f['T_tt'][0] - 40 * np.exp(-(X - 1)**2 - Y**2 / 2)).max(),
    rest=max(abs(left).max(), abs(flux - e * u).max()),
    energy=[0.5 * 0.25 * T[0, 0].sum(), f['observables/energy'][1]],
)))`),
  );
  const energy = expect.closeTo(events[1].observables.energy[1], 9);
  expect(found).toEqual({
    shape: [2, 18, 18],
    tau: [0.25, 0.5],
    version: 1,
    units: ['GeV/fm^3', 'fm', 'GeV'],
    settings: expect.objectContaining({ collisions: 'rta', etaOverS: 0.2, geometry: 'bjorken' }),
    origin: expect.stringMatching(/^many\.gz, event_10: TRENTo HDF5/),
    start: expect.closeTo(0, 4),
    rest: expect.closeTo(0, 6),
    energy: [energy, energy],
  });
});

test("h5py and NumPy write IP-Glasma's RESULTS.h5 and .ipgt, which hold the same event", async () => {
  const energy = python(`
import struct
y, x = np.mgrid[-4:4:0.5, -5:5:0.5]
e = np.float32(40 * np.exp(-(x - 1)**2 - y**2 / 2))
tensor = np.stack([e, e / 2, e / 2] + 7 * [0 * e], axis=-1)
with h5py.File('RESULTS.h5', 'w') as file:
    event = file.create_dataset('event-3/Tmunu-t0.25-3.dat', data=tensor.reshape(-1, 10), dtype='f8', compression='gzip')
    event.attrs.update(header=np.bytes_('# dummy 1 etamax= 1 xmax= 20 ymax= 16'), nx=20, ny=16, dx=0.5, dy=0.5)
about = json.dumps(dict(format='ipglasma-tmunu', version=1, shape=tensor.shape, tau_fm=0.25, dx_fm=0.5, dy_fm=0.5)).encode()
open('one.ipgt', 'wb').write(b'IPGTMU01' + struct.pack('<I', len(about)) + about + tensor.astype('<f4').tobytes())
print(0.25 * 0.5**2 * e.sum(dtype='f8'))`);
  const args = ['transport', '--times', '0.25', '--collisions', 'none', '--workers', '1'];
  const { events } = await ektlabJson([...args, '--input', 'RESULTS.h5', 'one.ipgt'], here);
  expect(events.map(({ name }) => name)).toEqual(['event_3', 'one']);
  expect(events[0].observables).toEqual(events[1].observables);
  expect(events[0].observables.energy[0]).toBeCloseTo(Number(energy), 6);
});

test('h5py writes both versions of TRENTo-3D, and reads the slices, planes and profiles of the result', async () => {
  python(`
eta, y, x = np.mgrid[-2:2.5:1, -2.75:3:0.5, -2.75:3:0.5]
values = 10 * np.exp(-(x - 0.2 * eta)**2 - 2 * y**2 - (eta - 0.3)**2)
mult = values[2].sum() * 0.25
with h5py.File('3d.hdf', 'w') as file:
    file.create_dataset('event_0', data=values, compression='gzip').attrs.update(mult=mult, npart=7)
    group = file.create_group('event_1')
    group.attrs.update(mult=mult, npart=7, dxy=0.5, deta=1.0)
    group.create_dataset('matter_density', data=values.transpose(1, 2, 0), compression='gzip')
    group.create_dataset('Ncoll_density', data=values[2])
np.save('3d.npy', values)`);
  const args = ['--input', '3d.hdf', '--eta-step', '1', '--fixed-grid', '--workers', '1'];
  const { events } = await ektlabJson([...RTA, ...COARSE, ...args, '--out', '3d'], here);
  expect(events.map(({ header }) => header.npart)).toEqual([7, 7]);
  expect(events[1].profiles).toEqual(events[0].profiles);

  const found = JSON.parse(
    python(`
f = h5py.File('3d/event_1.h5')
T, e, u, g, left = fluid(f, 'txyz')
eta = f['eta'][:]
energy, momentum = 0.5 * 0.25 * T[0, [0, 3]].sum(axis=(2, 3))
print(json.dumps(dict(
    shape=f['T_tz'].shape, chunks=f['T_tz'].chunks, eta=list(eta), version=int(f.attrs['version']),
    units=[f[name].attrs['units'] for name in ['profiles/momentumX', 'profiles/v2', 'laboratory/momentum']],
    start=abs(f['T_tt'][0] - np.load('3d.npy') / 0.25).max(),
    rest=abs(left * f['has_rest_frame'][1]).max(),
    profile=abs(f['profiles/longitudinalMomentum'][1] - momentum).max(),
    laboratory=(energy * np.cosh(eta) + momentum * np.sinh(eta)).sum() / f['laboratory/energy'][1],
    flowsOutwards=bool(momentum[0] < 0 < momentum[-1]),
)))`),
  );
  expect(found).toEqual({
    shape: [2, 5, 12, 12],
    chunks: [1, 1, 8, 12],
    eta: [-2, -1, 0, 1, 2],
    version: 3,
    units: ['GeV', '1', 'GeV'],
    start: expect.closeTo(0, 4),
    rest: expect.closeTo(0, 6),
    profile: expect.closeTo(0, 9),
    laboratory: expect.closeTo(1, 9),
    flowsOutwards: true,
  });
});

test('an interrupted batch is finished through a queue, with the files of a local run', async () => {
  const inputs = [0, 1, 2, 3, 4, 5].map((i) => writeTrento(scratch.path, `${i}.dat`, 50 + i, 48));
  const args = [...RTA, ...COARSE, '--input', ...inputs, '--out'];
  const interrupted = startEktlab([...args, 'resumed', '--workers', '1'], here);
  await until(() => interrupted.output.stderr.includes('event_0 done'));
  interrupted.child.kill('SIGINT');
  expect((await interrupted.done).code).toBe(130);
  expect(existsSync(join(scratch.path, 'resumed/event_5.h5'))).toBe(false);

  const server = await startRedis();
  const worker = startEktlab(['worker', '--queue', server.url, '--workers', '1'], here);
  onTestFinished(async () => {
    worker.child.kill();
    await worker.done;
    await server.close();
  });
  const resumed = await ektlab([...args, 'resumed', '--queue', server.url], here);
  expect(resumed.code, resumed.stderr).toBe(0);
  expect(resumed.stderr).toMatch(/event_0 reused[^]*event_5 done/);
  expect(worker.output.stderr).toContain('Finished a job (transport)');

  await ektlabJson([...args, 'local'], here);
  const local = hashesIn(join(scratch.path, 'local'), '.h5');
  expect(Object.keys(local)).toHaveLength(6);
  expect(hashesIn(join(scratch.path, 'resumed'), '.h5')).toEqual(local);
});
