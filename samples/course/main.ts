import { toText } from 'sendrx/trace';
import { runLesson } from './Bench.js';
import { LESSONS, load } from './lessons.js';

const [wanted, part = 'lesson', ...extra] = process.argv.slice(2);
const name = LESSONS.find((lesson) => lesson === wanted || lesson.startsWith(`${wanted}-`));

if (name === undefined || (part !== 'lesson' && part !== 'solution') || extra.length > 0) {
  console.error(`Usage: npm run lesson -- <number> [solution]\nLessons: ${LESSONS.join(', ')}`);
  process.exitCode = 2;
} else {
  const { transcript, rec } = await runLesson(await load(name, part));
  console.log(
    `${transcript.lines.join('\n')}\n\n${toText(rec, { width: process.stdout.columns || undefined })}`,
  );
}
