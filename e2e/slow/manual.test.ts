import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { referenceFiles } from '@ektlab/tools';
import { expect, test } from 'vitest';
import { ektlab, ROOT, scratchFolder } from '../testing/ektlab.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

/** They serve until stopped, or need a server; other tests run them. */
const NEEDS_A_SERVER = /^(dashboard|worker|sync)\b|--queue/;

/** The ektlab commands of a page's `sh` blocks. A block marked `sh skip` is only an illustration. */
function commandsOf(page) {
  const blocks = [...textOf(page).matchAll(/```sh\n(.*?)```/gs)].map((match) =>
    match[1].replaceAll('\\\n', ' '),
  );
  return blocks
    .flatMap((block) => block.split('\n'))
    .flatMap((line) => /^(?:ektlab|npm run -s ektlab --) (.*?)(?: +#.*)?$/.exec(line)?.[1] ?? [])
    .filter((command) => !NEEDS_A_SERVER.test(command));
}

function wordsOf(command) {
  return command
    .match(/"[^"]*"|'[^']*'|\S+/g)
    .map((word) =>
      word.replace(/^(["'])(.*)\1$/, '$2').replace(/^datasets\//, join(ROOT, 'datasets/')),
    );
}

test.each(PAGES.filter((page) => commandsOf(page).length))(
  'the commands of %s run, in order',
  { timeout: 600_000 },
  async (page) => {
    const folder = scratchFolder();
    try {
      for (const command of commandsOf(page)) {
        const { code, stderr } = await ektlab(wordsOf(command), { cwd: folder.path });
        expect(code, `${command}\n${stderr}`).toBe(0);
      }
    } finally {
      folder.remove();
    }
  },
);

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  return [...textOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test.each([...PAGES, 'CHANGELOG.md', 'CONTRIBUTING.md'])(
  'the links of %s lead to files and headings',
  (page) => {
    const links = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
    const broken = links.filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      if (!existsSync(join(ROOT, target))) return true;
      return anchor && target.endsWith('.md') && !anchorsOf(target).includes(anchor);
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  },
);

test("every command's help has an example", async () => {
  const { stdout } = await ektlab(['--help']);
  const names = [...stdout.split('Commands:')[1].matchAll(/^ {2}(\w+)/gm)].map((match) => match[1]);
  expect(names).toHaveLength(21);
  for (const name of names.filter((each) => each !== 'help')) {
    expect((await ektlab([name, '--help'])).stdout).toMatch(
      new RegExp(`Examples?:\\n.*ektlab ${name}`),
    );
  }
});

test('the generated pages and the JSON Schema are current; `npm run reference` remakes them', async () => {
  for (const [path, text] of await referenceFiles()) expect(textOf(path)).toBe(text);
});
