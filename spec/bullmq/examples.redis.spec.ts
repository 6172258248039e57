import { filesUnder, testExamples } from '../support/examples.js';
import { useRedis } from './support.js';

const redis = useRedis();

testExamples('bullmq', ['docs/bullmq.md', ...filesUnder('lib/bullmq', '.ts')], () => ({
  REDIS_URL: redis.url,
}));
