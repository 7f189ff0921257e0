/** What a kind of design document is made of. Claude hands in its content, and the rest is ours. */
import type * as z from 'zod/mini';
import type { News } from '../../project/conversations';
import type { Project } from '../../project/project';

export interface DocumentKind<Content = unknown> {
  /** That of its workflow. */
  readonly name: string;
  readonly content: z.ZodMiniType<Content>;
  /** What approving it now would write. Throws a `DirectorError` that says what to correct. */
  lay(project: Project, content: Content): Layout;
}

export interface Layout {
  /** Such as `Design: Tips in cash`. */
  readonly title: string;
  /** The document itself, by file. */
  readonly pages: ReadonlyMap<string, string>;
  /** The file to start reading at. */
  readonly home: string;
  /** Edits to other files that follow from it, such as an index. */
  readonly upkeep?: ReadonlyMap<string, string>;
  /** What the user should know, before approving and after. */
  readonly remarks?: readonly string[];
  readonly next?: News['next'];
}
