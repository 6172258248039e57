// A game loop: the world has a clock of its own, which each frame moves on.
//
//   node build/samples/game-loop/main.js [frames a second = 60] [speed = 1]
import { interval, map, pairwise, realTime, startWith, takeWhile, virtualTime } from 'sendrx';
import { timetable } from 'sendrx/timetable';
import { planFight } from './fight.js';

const [framesPerSecond = 60, speed = 1] = process.argv.slice(2).map(Number);
if (![framesPerSecond, speed].every((value) => value > 0 && value < Infinity)) {
  console.error('Usage: main.js [frames a second] [speed], both greater than zero');
  process.exit(2);
}

const world = virtualTime();
const table = timetable({ clock: world });
planFight(table, (time, line) => console.log(`${(time / 1000).toFixed(1)} s  ${line}`));

interval(1000 / framesPerSecond)
  .pipe(
    map(() => realTime.now()),
    startWith(realTime.now()),
    pairwise(),
    takeWhile(() => table.size > 0),
  )
  .submit(([lastFrame, thisFrame]) => world.advanceBy((thisFrame - lastFrame) * speed));
