import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statfsSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { isOnSharedDisk } from './disk.js';
import { connect } from './driver.js';
import { StoreReader } from './store-reader.js';
import { Store } from './store.js';

vi.mock('node:fs', async (original) => ({ ...(await original()), statfsSync: vi.fn() }));

const [EXT4, NFS] = [0xef53n, 0x6969n];
const mount = (type) => statfsSync.mockReturnValue({ type });
const begin = (store, name) => store.beginRun({ name, config: {}, version: '1' }, []);
const namesIn = (store) => store.experiments().map(({ name }) => name);

let folder, path;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'disk '));
  mkdirSync(join(folder, 'live'));
  path = join(folder, 'live/store');
  mount(NFS);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

const filesIn = (name) => readdirSync(join(folder, name));

/** The files as a kill at this moment would leave them. */
function killedNow() {
  cpSync(join(folder, 'live'), join(folder, 'killed'), { recursive: true });
  return join(folder, 'killed/store');
}

describe.runIf(process.platform === 'linux')('on a shared disk', () => {
  test.each([
    ['ext4', EXT4, false],
    ['XFS', 0x58465342n, false],
    ['Btrfs, as a signed number', BigInt.asIntN(32, 0x9123683en), false],
    ['WekaFS', 0x18031977n, true],
    ['OrangeFS', 0x20030528n, true],
    ['a file system that is not known', 0x12345678n, true],
    ['Lustre', 0x0bd00bd0n, true],
    ['CIFS, as a signed number', BigInt.asIntN(32, 0xff534d42n), true],
  ])('%s is told by its type', (_, type, isShared) => {
    mount(type);
    expect(isOnSharedDisk(path)).toBe(isShared);
    vi.stubEnv('EKTLAB_SHARED_DISK', '1');
    expect(isOnSharedDisk(path)).toBe(true);
  });

  test('two writers and a reader share a store, with no log and no shared memory', () => {
    const [first, second, reader] = [new Store(path), new Store(path), new StoreReader(path)];
    begin(first, 'a');
    expect(namesIn(reader)).toEqual(['a']);
    begin(second, 'b');
    expect(namesIn(reader)).toEqual(['a', 'b']);
    expect(filesIn('live')).toEqual(['store']);
    for (const store of [first, second, reader]) store.close();
  });

  test('a store that arrives with its log is read as it is, and converted by a writer', () => {
    mount(EXT4);
    const local = new Store(path);
    begin(local, 'a');
    const moved = killedNow();
    local.close();
    rmSync(`${moved}-shm`);

    mount(NFS);
    expect(namesIn(new StoreReader(moved))).toEqual(['a']);
    expect(filesIn('killed')).toEqual(['store', 'store-wal']);
    const store = new Store(moved);
    begin(store, 'b');
    expect(filesIn('killed')).toEqual(['store']);
    store.close();

    mount(EXT4);
    const back = new Store(moved);
    expect(namesIn(back)).toEqual(['a', 'b']);
    expect(filesIn('killed')).toContain('store-wal');
    back.close();
  });

  test('a reader sees nothing of a transaction whose writer died, and changes no file', () => {
    const store = new Store(path);
    begin(store, 'a');
    store.close();
    const writer = connect(path);
    // A cache this small makes SQLite write to the file before the commit.
    writer.exec(`PRAGMA cache_size = 1; BEGIN; UPDATE experiments SET name = 'torn';
      CREATE TABLE filler AS SELECT zeroblob(1000000)`);
    const killed = killedNow();
    writer.close();
    expect(readFileSync(killed).includes('torn')).toBe(true);

    expect(namesIn(new StoreReader(killed))).toEqual(['a']);
    expect(filesIn('killed')).toEqual(['store', 'store-journal']);
  });
});
