import { expectTypeOf } from 'expect-type';
import type { Readable, Writable } from 'node:stream';
import {
  catchEach,
  type Ending,
  fail,
  get,
  just,
  type ManySender,
  noFail,
  type NoneSender,
  type SingleSender,
} from 'sendrx';
import {
  exec,
  type ExecFailure,
  type ExecOutput,
  fromReadable,
  type InvalidEncodingError,
  lines,
  type LineTooLongError,
  runMain,
  toReadable,
  writeTo,
} from 'sendrx/node';

declare const readable: Readable;
declare const writable: Writable;

expectTypeOf(fromReadable(readable)).toEqualTypeOf<ManySender<Buffer>>();
expectTypeOf(fromReadable<number>(() => process.stdin)).toEqualTypeOf<ManySender<number>>();
expectTypeOf(toReadable(just(1))).toEqualTypeOf<Readable>();
expectTypeOf(fail('x' as const).pipe(writeTo(writable))).toEqualTypeOf<NoneSender<'x'>>();
expectTypeOf(fromReadable(readable).pipe(writeTo(process.stdout), get)).toEqualTypeOf<Promise<undefined>>();
// @ts-expect-error A readable stream cannot be written to.
writeTo(readable);

expectTypeOf(just('text').pipe(lines())).toEqualTypeOf<
  ManySender<string, LineTooLongError | InvalidEncodingError>
>();
expectTypeOf(fromReadable(readable).pipe(lines())).toEqualTypeOf<
  ManySender<string, LineTooLongError | InvalidEncodingError>
>();
// @ts-expect-error Numbers are not text.
just(1).pipe(lines());

expectTypeOf(exec('ls')).toEqualTypeOf<SingleSender<ExecOutput<string>, ExecFailure>>();
expectTypeOf(exec('ls', [], { encoding: 'buffer' })).toEqualTypeOf<
  SingleSender<ExecOutput<Buffer>, ExecFailure>
>();
exec('ls').pipe(
  catchEach({
    ExitCodeError: ({ exitCode }) => just(expectTypeOf(exitCode).toEqualTypeOf<number>()),
    ExitSignalError: ({ signal }) => just(expectTypeOf(signal).toEqualTypeOf<NodeJS.Signals>()),
    ProgramNotFoundError: ({ command }) => just(command),
    SpawnError: ({ cause }) => just(cause),
    OutputLimitError: ({ maxBuffer }) => just(maxBuffer),
  }),
  noFail(),
);
// @ts-expect-error The other failures have no handler.
exec('ls').pipe(catchEach({ ExitCodeError: () => just(0) }));

expectTypeOf(runMain(exec('ls'))).toEqualTypeOf<Promise<Ending>>();
