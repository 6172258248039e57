import { environmentFor } from './environment.js';

Object.assign(process.env, environmentFor({ bullmq: 5, ioredis: 5 }));
