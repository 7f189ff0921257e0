import type { ReactNode } from 'react';
import { STATE_FILE } from '../../src/plan/layout';
import type { Overview, Resume } from '../../src/plan/overview/model';
import { progressWords } from '../../src/plan/words';
import { act, openFile } from '../host';
import { Card } from '../parts/card';
import { dayWords } from '../parts/dates';
import { Icon, IconButton } from '../parts/icons';
import { ItemLink } from '../parts/item-link';
import { Some } from '../parts/some';
import { Button } from '../parts/toolkit';
import { useProject, type Board } from '../project-state';
import { select } from '../view-state';
import { Goals } from './goals';
import { ProgressChart } from './progress-chart';

export function OverviewView({ board }: { board: Board }): ReactNode {
  const overview = useProject((state) => state.overview);
  const resume = useProject((state) => state.resume);
  return (
    <div className="page" tabIndex={0}>
      <div className="page-content">
        <Heading board={board} overview={overview} />
        {resume && <WelcomeBack resume={resume} />}
        <NextUp board={board} />
        <NeedsYou board={board} />
        {board.plan.goals.length > 0 && <Goals board={board} costs={overview?.costs} />}
        {overview && (
          <div className="cards">
            <ProgressChart overview={overview} />
            <Questions overview={overview} />
            <RecentActivity board={board} overview={overview} />
          </div>
        )}
      </div>
    </div>
  );
}

function Heading({ board, overview }: { board: Board; overview: Overview | undefined }): ReactNode {
  const { tasks } = board.whole;
  const progress = { done: tasks.filter(({ done }) => done).length, total: tasks.length };
  return (
    <div className="heading">
      <div>
        <h1>{overview?.name ?? board.projects.find(({ root }) => root === board.root)?.name}</h1>
        <p className="vision">{overview?.vision}</p>
      </div>
      {progress.total > 0 && (
        <p className="overall">
          <strong>{Math.floor((100 * progress.done) / progress.total)}%</strong>
          {progressWords(progress)}
        </p>
      )}
    </div>
  );
}

function WelcomeBack({ resume }: { resume: Resume }): ReactNode {
  const dismiss = (
    <IconButton icon="close" label="Dismiss" onClick={() => useProject.setState({ resume: undefined })} />
  );
  return (
    <Card icon="history" heading={resume.greeting} aside={dismiss}>
      <p>{resume.leftOff.join(' ')}</p>
      <h3>Outside Director since then</h3>
      {resume.changes.length === 0 && <p className="quiet">Nothing has changed.</p>}
      {resume.changes.map((change) => (
        <p key={change}>{change}</p>
      ))}
    </Card>
  );
}

function NextUp({ board }: { board: Board }): ReactNode {
  const { action, label, reason, key } = board.next;
  const item = board.items.get(key ?? '');
  const where =
    item?.kind === 'task' && [`Task ${item.id}`, item.source.size, item.step.title].filter(Boolean).join(' · ');
  return (
    <section className="next" aria-label="Next up">
      <div>
        <h2>Next up</h2>
        {item ? (
          <button className="plain next-title" onClick={() => select(key)}>
            {reason}
          </button>
        ) : (
          <p className="next-title">{reason}</p>
        )}
        {where && <p className="quiet">{where}</p>}
      </div>
      <div className="buttons">
        {action === 'buildTask' && board.plan.tasks.filter(({ done }) => !done).length > 1 && (
          <Button secondary icon="run-all" onClick={() => act('buildAll')}>
            Build Everything
          </Button>
        )}
        <Button icon={action === 'buildTask' ? 'play' : undefined} onClick={() => act(action, item)}>
          {label}
        </Button>
      </div>
    </section>
  );
}

function NeedsYou({ board }: { board: Board }): ReactNode {
  const waiting = Object.entries(board.builds).flatMap(([key, { state, reason }]) => {
    const item = board.items.get(key);
    return item && state !== 'building' && key !== board.next.key ? { item, reason } : [];
  });
  if (waiting.length + board.problems.length === 0) return null;
  return (
    <Card icon="bell-dot" heading="Needs you" look="attention">
      <Some of={waiting}>
        {({ item, reason }) => (
          <ItemLink board={board} item={item}>
            <span className="note">{reason}</span>
          </ItemLink>
        )}
      </Some>
      <Some of={board.problems}>
        {({ file, line, message }) => (
          <button className="line wrapping" title={file} onClick={() => openFile(file, line)}>
            <Icon name="warning" tone="broken" />
            <span className="title">
              {message}{' '}
              <span className="quiet">{`${file.slice(file.lastIndexOf('/') + 1)}${line ? `:${line}` : ''}`}</span>
            </span>
          </button>
        )}
      </Some>
    </Card>
  );
}

function Questions({ overview: { questions } }: { overview: Overview }): ReactNode {
  if (questions.length === 0) return null;
  return (
    <Card icon="question" heading="Open questions">
      <Some of={questions} first={4}>
        {({ text, file, line }) => (
          <button className="line wrapping" title={`Answer it in ${file}`} onClick={() => openFile(file, line)}>
            <span className="title">{text}</span>
          </button>
        )}
      </Some>
    </Card>
  );
}

function RecentActivity({ board, overview: { activity } }: { board: Board; overview: Overview }): ReactNode {
  if (activity.length === 0) return null;
  return (
    <Card icon="history" heading="Recent activity" look="wide">
      <Some of={activity}>
        {({ date, text, detail, line, task = '' }) => (
          <button
            className="line"
            title={detail}
            onClick={() => (board.items.has(task) ? select(task) : openFile(STATE_FILE, line))}
          >
            <span className="title">{text.replaceAll('`', '')}</span>
            <span className="note">{date && dayWords(Date.parse(`${date}T12:00`))}</span>
          </button>
        )}
      </Some>
    </Card>
  );
}
