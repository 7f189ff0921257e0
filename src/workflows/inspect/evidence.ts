/** A reviewer's word counts only if the place it cites is really there. */
import path from 'node:path';
import * as z from 'zod/mini';
import { words } from '../../agent/tool';
import { DirectorError } from '../../plan/error';
import type { Place } from '../../plan/inspection/model';
import { count, oneLine } from '../../plan/words';
import { ifReadable, projectPath } from '../../project/disk';
import { existsOnDisk } from '../../project/draft';
import { Project } from '../../project/project';

/** How far a line number may be off. The place that is kept is where the quote really is. */
const LEEWAY = 3;

export const CITATION = z.object({
  file: words(1000, 'The path from the top of the project.'),
  line: z.int('This must be a line number, from 1.').check(z.gte(1, 'This must be a line number, from 1.')),
  quote: words(300, 'That one line, or part of it, copied exactly.'),
});

export type Citation = z.infer<typeof CITATION>;

/** Collects every fault in a report, so that one refusal names them all. */
export class Evidence {
  private readonly faults: string[] = [];
  private readonly project: Project;

  constructor(root: string) {
    this.project = new Project(root);
  }

  place({ file: given, line, quote }: Citation): Place {
    const { root } = this.project;
    const file = projectPath(root, path.resolve(root, given));
    const text = file && existsOnDisk(root, file) ? ifReadable(() => this.project.text(file)) : undefined;
    if (!file || text === undefined) return this.reject(`There is no file ${given} in this project.`, given);
    const lines = text.replace(/\n$/, '').split('\n');
    if (line > lines.length) return this.reject(`${file} has only ${count(lines.length, 'line')}, not ${line}.`, file);
    const near = Array.from({ length: 2 * LEEWAY + 1 }, (_, at) => line - LEEWAY + at)
      .sort((a, b) => Math.abs(a - line) - Math.abs(b - line))
      .find((at) => oneLine(lines[at - 1] ?? '').includes(oneLine(quote)));
    return near
      ? { file, line: near }
      : this.reject(`Line ${line} of ${file} does not say ${JSON.stringify(quote)}.`, file);
  }

  fault(message: string): void {
    this.faults.push(message);
  }

  assertSound(): void {
    if (this.faults.length === 0) return;
    throw new DirectorError(
      `Nothing was recorded. Correct this, then send all of it again:\n${this.faults.join('\n')}`,
    );
  }

  private reject(message: string, file: string): Place {
    this.fault(message);
    return { file, line: 1 };
  }
}
