import { workerPool } from 'sendrx/pool';
import { describeTaskPool } from '../tasks/contract.js';
import { tasksFile } from '../tasks/support.js';

describeTaskPool((options) => workerPool(tasksFile, { threads: 2, stopGrace: 30_000, ...options }));
