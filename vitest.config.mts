import { defineConfig } from 'vitest/config';

const promptsAsText = {
  name: 'prompts-as-text',
  transform: (text: string, id: string) => (id.endsWith('.md') ? `export default ${JSON.stringify(text)};` : undefined),
};

const project = (name: string, test: object) => ({
  plugins: [promptsAsText],
  test: { name, include: [`test/${name}/**/*.test.ts`], setupFiles: ['test/support/no-user-settings.ts'], ...test },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      project('unit', { testTimeout: 30_000 }),
      project('cli', { testTimeout: 90_000 }),
      project('e2e', {
        testTimeout: 300_000,
        hookTimeout: 180_000,
        expect: { poll: { timeout: 40_000, interval: 100 } },
        // One VS Code keeps two cores busy by itself.
        fileParallelism: false,
        sequence: { groupOrder: 1 },
      }),
    ],
  },
});
