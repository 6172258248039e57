import { filesUnder, testExamples } from '../support/examples.js';

// The examples of sendrx/bullmq need Redis, so that suite runs them.
testExamples(
  'comments',
  filesUnder('lib', '.ts').filter((file) => !file.startsWith('lib/bullmq/')),
);
