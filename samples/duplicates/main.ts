// Finds the files with identical content under a directory: npm start -- <directory>
import { auditTime } from 'rxjs';
import {
  catchWhen,
  concatMap,
  defaultIfEmpty,
  empty,
  finalize,
  from,
  last,
  map,
  mergeMap,
  scan,
  tap,
} from 'sendrx';
import { runMain, writeTo } from 'sendrx/node';
import { workerPool } from 'sendrx/pool';
import { rxOperator } from 'sendrx/rxjs';
import { P } from 'ts-pattern';
import { Catalog } from './Catalog.js';
import { clearProgress, directoryFromArguments, report, reportSkipped, showProgress } from './terminal.js';
import { walk } from './walk.js';

await using pool = workerPool<typeof import('./tasks.js')>(new URL('./tasks.js', import.meta.url));

// This only describes the work. Nothing runs yet.
const findDuplicates = from(walk(directoryFromArguments(), reportSkipped)).pipe(
  mergeMap(
    (path) =>
      pool.run('fingerprint', [path]).pipe(
        map((fingerprint) => ({ path, ...fingerprint })),
        catchWhen({ errno: P.number }, (error) => {
          reportSkipped(path, error);
          return empty();
        }),
      ),
    { concurrency: 32 }, // Backpressure: the walk goes on only as hashes finish.
  ),
  scan((catalog, file) => catalog.add(file), new Catalog()),
  rxOperator(auditTime(100)), // RxJS's own operator: the newest state, ten times a second.
  tap(showProgress),
  finalize(clearProgress),
  defaultIfEmpty(new Catalog()),
  last(),
  concatMap(report),
  writeTo(process.stdout),
);

// Ctrl-C stops every stage, and waits until the threads have closed their files.
await runMain(findDuplicates);
