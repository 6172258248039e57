import fs from 'node:fs';
import path from 'node:path';
import { examplesIn, filesUnder, testExamples } from '../support/examples.js';
import { root } from '../support/programs.js';

const pages = ['README.md', ...filesUnder('docs', '.md')];
const read = (file: string) => fs.readFileSync(path.join(root, file), 'utf8');

// The examples of docs/bullmq.md need Redis, so that suite runs them.
testExamples(
  'manual',
  pages.filter((page) => page !== 'docs/bullmq.md'),
);

describe.each(pages)('%s', (page) => {
  it('has no code in a language that goes unchecked', () => {
    expect(
      examplesIn(page).filter(({ language }) => !['ts', 'sh', 'text', 'json'].includes(language)),
    ).toEqual([]);
    for (const { language, code } of examplesIn(page)) if (language === 'json') JSON.parse(code);
  });

  it('names only npm scripts that exist', () => {
    const named = [...read(page).matchAll(/npm run ([\w:]+)/g)].map((match) => match[1]);
    expect(Object.keys(JSON.parse(read('package.json')).scripts)).toEqual(expect.arrayContaining(named));
  });

  it('links only to files that exist', () => {
    const prose = read(page).replace(/```[^]*?```|`.*?`/g, '');
    const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((match) => match[1]!);
    expect(targets.filter((target) => !fs.existsSync(path.join(root, path.dirname(page), target)))).toEqual(
      [],
    );
  });
});
