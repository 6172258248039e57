/**
 * The bridge to RxJS: observables, operators and schedulers, in both directions.
 *
 * @module sendrx/rxjs
 */

export { fromObservable, singleFromObservable } from './fromObservable.js';
export { toObservable } from './toObservable.js';
export { rxOperator } from './rxOperator.js';
export { toRxOperator } from './toRxOperator.js';
export { toScheduler } from './toScheduler.js';
export { fromScheduler } from './fromScheduler.js';
