import { type Cause, causesOf } from './causes.js';
import { diagnose, receiverOf } from './diagnosis.js';
import { pendingIn } from './pending.js';
import { feederOf } from './relations.js';
import type { StageRecord } from './StageRecord.js';
import type { RunInfo, StageInfo } from './types.js';

const DEEPEST: number = 200;

/** The run that ends in `last`, as plain data. */
export function runInfoOf(last: StageRecord, now: number, cause: Cause = causesOf(last)[0]!): RunInfo {
  return {
    ...receiverOf(last),
    diagnosis: diagnose(cause, now),
    waiting: last.waitingForReceiver,
    stage: stageInfoOf(last, new Set([last]), 1),
  };
}

function stageInfoOf(record: StageRecord, listed: Set<StageRecord>, depth: number): StageInfo {
  const feeder = feederOf(record);
  const all = [...record.children, ...(feeder === undefined ? [] : [feeder])].map(shownFor);
  const shown = depth < DEEPEST ? all.filter((child) => !listed.has(child)) : [];
  for (const child of shown) listed.add(child);
  return {
    ...record.where,
    state: record.hasEnded ? 'ended' : record.isStopping ? 'stopping' : 'running',
    demand: Math.max(record.demand, 0),
    sent: record.sent,
    waiting: record.waiting,
    pending: pendingIn(record),
    children: shown.map((child) => stageInfoOf(child, listed, depth + 1)),
    omitted: all.length - shown.length,
  };
}

/** Skips the stages that the library has put in for itself, if nothing can wait in them. */
function shownFor(record: StageRecord): StageRecord {
  let shown = record;
  while (shown.where.within !== undefined && shown.outlet === undefined && shown.children.size === 1)
    shown = [...shown.children][0]!;
  return shown;
}
