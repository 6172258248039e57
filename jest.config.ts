/** @jest-config-loader-options {"transpileOnly":true} */
import type { Config } from 'jest';

const common: Config = {
  roots: ['<rootDir>/lib', '<rootDir>/spec'],
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', explicitResourceManagement: true },
          transform: { useDefineForClassFields: false },
        },
      },
    ],
  },
  moduleNameMapper: {
    '^sendrx$': '<rootDir>/lib/index.ts',
    '^sendrx/(.+)$': '<rootDir>/lib/$1/index.ts',
    '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts'],
  },
  setupFilesAfterEnv: ['<rootDir>/spec/support/setup.ts'],
};

const config: Config = {
  testTimeout: 60_000,
  projects: [
    {
      ...common,
      displayName: 'node',
      testMatch: ['<rootDir>/spec/**/*.spec.ts'],
      testPathIgnorePatterns: ['\\.(browser|redis)\\.spec\\.ts$'],
    },
    // These need Chromium and redis-server, so `npm test` leaves them to `.ci/run`.
    { ...common, displayName: 'browser', testMatch: ['<rootDir>/spec/**/*.browser.spec.ts'] },
    { ...common, displayName: 'redis', testMatch: ['<rootDir>/spec/**/*.redis.spec.ts'] },
    {
      ...common,
      displayName: 'redis5',
      testMatch: ['<rootDir>/spec/**/*.redis.spec.ts'],
      moduleNameMapper: { ...common.moduleNameMapper, '^bullmq$': 'bullmq5', '^ioredis$': 'ioredis5' },
      setupFiles: ['<rootDir>/spec/bullmq/aliases/setup5.ts'],
      globals: { redisClientMajor: 5 },
    },
  ],
};

export default config;
