import * as vscode from 'vscode';
import { FOLLOW_UPS } from '../../plan/brainstorms';
import { shorten } from '../../plan/words';
import type { Project } from '../../project/project';
import { savedBrainstorms } from '../../workflows/brainstorms';
import { openLink } from '../commands';
import { tooltip } from '../literal';
import { fileUri } from '../workspace';
import type { Row } from './tree';

export function brainstormRows(project: Project, parent: Row | undefined): Row[] {
  const { root } = project;
  return savedBrainstorms(project).map(({ file, topic, date, keyIdeas, next }) => ({
    id: `${root}/${file}`,
    root,
    key: file,
    parent,
    tooltip: () =>
      tooltip(topic, shorten(keyIdeas, 1000), next && `Suggested: ${FOLLOW_UPS[next.action]}. ${next.text}`),
    present: () => ({
      label: topic,
      description: date,
      iconPath: new vscode.ThemeIcon('comment-discussion'),
      contextValue: next ? 'brainstorm.next' : 'brainstorm',
      command: openLink('Open', fileUri(root, file)),
    }),
  }));
}
