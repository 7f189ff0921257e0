import { expect, test } from 'vitest';
import { lastQuickChange } from '../../src/workflows/quick';
import { smallProject } from '../support/director';

test('a project that never had a history is not told that it is gone', async () => {
  await expect(lastQuickChange(smallProject().root)).rejects.toThrow('No quick change has been saved');
});
