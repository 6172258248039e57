import { matchers } from 'sendrx/testing';
import { watchForLostErrors } from './lostErrors.js';
import { watchForWarnings } from './warnings.js';

// Jest's sandbox lacks these two symbols on Node 20, though the platform has them.
(Symbol as { dispose: symbol }).dispose ??= Symbol.for('nodejs.dispose');
(Symbol as { asyncDispose: symbol }).asyncDispose ??= Symbol.for('nodejs.asyncDispose');

watchForLostErrors();
watchForWarnings();
expect.extend(matchers);
