import { animationFrame, type Cancellable, realTime } from 'sendrx';
import { setText } from './dom.js';

// A tab that comes back from the background goes on where it was.
const LONGEST_FRAME_MS: number = 250;

/** The state behind a play button. While it plays, it tells of the real time that passes, once a frame. */
export class Player {
  private frame: Cancellable | undefined = undefined;

  constructor(
    private readonly button: HTMLElement,
    private readonly onTime: (ms: number) => void,
  ) {}

  get isPlaying(): boolean {
    return this.frame !== undefined;
  }

  play(): void {
    if (!this.isPlaying) this.awaitFrame();
    setText(this.button, 'Pause');
  }

  pause(): void {
    this.frame?.cancel();
    this.frame = undefined;
    setText(this.button, 'Play');
  }

  private awaitFrame(): void {
    const since = realTime.now();
    this.frame = animationFrame.execute(() => {
      const ms = Math.min(realTime.now() - since, LONGEST_FRAME_MS);
      this.awaitFrame();
      this.onTime(ms);
    });
  }
}
