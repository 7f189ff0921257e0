import * as vscode from 'vscode';
import { IDEAS_FILE } from '../../plan/layout';
import { oneLine, shorten } from '../../plan/words';
import { ifReadable } from '../../project/disk';
import type { Project } from '../../project/project';
import { openLink } from '../commands';
import { tooltip } from '../literal';
import { fileUri } from '../workspace';
import type { Row } from './tree';

export function ideaRows(project: Project, parent: Row | undefined): Row[] {
  const { root } = project;
  // Counted from the oldest, so that a new idea does not move the selection.
  return (ifReadable(() => project.ideas) ?? []).map(({ text, savedAt, line }, at, all) => ({
    id: `${root}#${all.length - at}`,
    root,
    parent,
    tooltip: () => tooltip(savedAt, shorten(text, 2000)),
    present: () => ({
      label: oneLine(shorten(text, 160)),
      description: savedAt.slice(0, 10),
      iconPath: new vscode.ThemeIcon('lightbulb'),
      contextValue: 'idea',
      command: openLink('Open', fileUri(root, IDEAS_FILE), line),
    }),
  }));
}
