// Brings the code, the output and the diagram on each page of the course up to date with its sample.
// It writes to docs/course, or to the folder that it is given.
import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { toSvg } from 'sendrx/trace';
import { runLesson } from './Bench.js';
import { LESSONS, load } from './lessons.js';

const COURSE: string = 'docs/course';
const destination: string = process.argv[2] ?? COURSE;

/** `page`, with new contents for each of the fenced blocks that have these titles. */
function fill(name: string, page: string, blocks: Record<string, string>): string {
  for (const [title, content] of Object.entries(blocks)) {
    const block = new RegExp(`^(\`\`\`\\w+ title="${title}"\\n)[^]*?^(?=\`\`\`$)`, 'm');
    if (!block.test(page)) throw new Error(`The page of ${name} has no block with the title "${title}"`);
    page = page.replace(block, (_block, opening: string) => `${opening}${content.trimEnd()}\n`);
  }
  return page;
}

for (const name of LESSONS) {
  const lesson = await runLesson(await load(name, 'lesson'));
  const solution = await runLesson(await load(name, 'solution'));
  const page = fill(name, await readFile(`${COURSE}/${name}.md`, 'utf8'), {
    'lesson.ts': await readFile(`samples/course/${name}/lesson.ts`, 'utf8'),
    'solution.ts': await readFile(`samples/course/${name}/solution.ts`, 'utf8'),
    output: lesson.transcript.lines.join('\n'),
    goal: solution.transcript.lines.join('\n'),
  });
  await writeFile(path.join(destination, `${name}.md`), page);
  await writeFile(
    path.join(destination, `${name}.svg`),
    `${toSvg(lesson.rec, { width: Infinity, title: `Trace of lesson ${name}` })}\n`,
  );
}
