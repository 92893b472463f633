import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    // It writes the fixture of a new format, so it runs only when asked for.
    exclude: process.env.MAKE_FIXTURE ? [] : ['test/fixtures/make.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Tests start real brokers, databases and browsers, and must hold on two busy cores.
    maxWorkers: 2,
    testTimeout: 90_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 30_000 } },
  },
})
