import type { Planner, TaskContext } from 'sendrx/timetable';

const DRAGON: string = 'dragon';

/** Plans a fight with a dragon. It knows nothing of frames, so it goes the same way at any frame rate. */
export function planFight(table: Planner, say: (time: number, line: string) => void): void {
  let health = 100;

  const breathe = ({ due, after }: TaskContext): void => {
    say(due, 'The dragon draws breath');
    after(800, (fire) => say(fire.due, 'Fire sweeps the hall'), { group: DRAGON });
  };

  const strike = ({ due, count, delayGroup, cancelAll }: TaskContext): void => {
    health -= 20;
    say(due, `The knight strikes: ${health} left`);
    if (health === 0) {
      say(due, 'The dragon falls');
      cancelAll();
    } else if (count === 1) {
      say(due, 'The dragon is stunned for a second');
      delayGroup(DRAGON, 1000);
    }
  };

  table.every(1500, breathe, { group: DRAGON });
  table.every(1100, strike);
}
