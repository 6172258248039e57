import { filesUnder, testExamples } from '../support/examples.js';
import { major, useRedis } from './support.js';

const redis = useRedis();

testExamples(`bullmq${major}`, ['docs/bullmq.md', ...filesUnder('lib/bullmq', '.ts')], () => ({
  REDIS_URL: redis.url,
}));
