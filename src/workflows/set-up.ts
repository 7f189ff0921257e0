import fs from 'node:fs';
import { EMPTY_STATE } from '../plan/books/state';
import { newConfig } from '../plan/config';
import { DirectorError } from '../plan/error';
import { EMPTY_IDEAS } from '../plan/ideas';
import {
  CONFIG_FILE,
  GAMEPLAN_FILE,
  GOALS_FOLDER,
  IDEAS_FILE,
  IGNORE_FILE,
  IGNORED_SETTINGS,
  PLAN_FOLDER,
  STATE_FILE,
  VISION_FILE,
} from '../plan/layout';
import { changePlan, updateBooks } from '../project/change-plan';
import { resolveInside } from '../project/disk';
import { hasPlan } from '../project/project';

const VISION_HINTS = {
  'Project Name': 'What do you call it?',
  'What It Does': 'Two or three sentences, as you would tell a friend.',
  "Who It's For": 'Who will use it, and what do they do today instead?',
  'Key Features': 'What must the first version have?',
  'Tech Stack': 'Anything you already know you want to build it with.',
  'Success Looks Like': 'How will you know that it works?',
  'Decisions Made': 'Choices that are settled.',
  'Open Questions': 'What is not decided yet.',
};

const FIRST_FILES = {
  [VISION_FILE]: `# Vision\n${Object.entries(VISION_HINTS)
    .map(([heading, hint]) => `\n## ${heading}\n\n_${hint}_\n`)
    .join('')}`,
  [GAMEPLAN_FILE]: '# Gameplan\n\n## Overview\n\n_How the goals lead to the vision._\n\n## Goals\n\n_No goals yet._\n',
  [STATE_FILE]: EMPTY_STATE,
  [IDEAS_FILE]: EMPTY_IDEAS,
  [CONFIG_FILE]: newConfig(),
  [IGNORE_FILE]: `${IGNORED_SETTINGS}\n`,
};

/** Makes `.director/`, or adds the files that it lacks. Gives the files it made. */
export async function setUp(root: string): Promise<string[]> {
  if (fs.existsSync(resolveInside(root, PLAN_FOLDER)) && !hasPlan(root)) {
    throw new DirectorError(`There is a file named ${PLAN_FOLDER} here. Rename it, then try again.`);
  }
  fs.mkdirSync(resolveInside(root, GOALS_FOLDER), { recursive: true });
  return changePlan(root, async (draft) => {
    const missing = Object.entries(FIRST_FILES).filter(([file]) => !draft.read(file));
    for (const [file, text] of missing) draft.write(file, text);
    if (missing.length > 0) await updateBooks(draft);
    return missing.map(([file]) => file);
  });
}
