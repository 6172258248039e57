import { Readable, Writable } from 'node:stream';
import { map } from 'sendrx';
import { fromReadable, lines, writeTo } from 'sendrx/node';
import { checkSender } from 'sendrx/testing';

function tracked() {
  const streams: (Readable | Writable)[] = [];
  const track = <S extends Readable | Writable>(stream: S) => (streams.push(stream), stream);
  return { track, isCleanedUp: () => streams.every((stream) => stream.closed) };
}

it('fromReadable keeps the rules', async () => {
  const { track, isCleanedUp } = tracked();
  const numbers = (n: number) => track(Readable.from(Array.from({ length: n }, (_, index) => index)));
  await checkSender((n) => fromReadable(() => numbers(n)), { isCleanedUp });
});

it('writeTo keeps the rules', async () => {
  const { track, isCleanedUp } = tracked();
  const sink = () =>
    track(new Writable({ objectMode: true, write: (_chunk, _encoding, done) => process.nextTick(done) }));
  await checkSender((_, source) => source(40).pipe(writeTo(sink)), { maxValues: 0, isCleanedUp });
});

it('lines keeps the rules', async () => {
  await checkSender((n, source) =>
    source(n).pipe(
      map((index) => Buffer.from(`${index}\n`)),
      lines(),
    ),
  );
});
