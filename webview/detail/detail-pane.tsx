import type { ReactNode } from 'react';
import { childrenOf, type Item } from '../../src/plan/model';
import type { TaskSave } from '../../src/plan/overview/model';
import { usageWords } from '../../src/plan/usage';
import { capitalised, count, progressWords } from '../../src/plan/words';
import { editOffers, isFrozen, workOffers } from '../actions';
import { act, host, openFile } from '../host';
import { dayWords } from '../parts/dates';
import { Icon, IconButton, ItemIcon } from '../parts/icons';
import { ItemLink } from '../parts/item-link';
import { Markdown } from '../parts/markdown';
import { Some } from '../parts/some';
import { Button } from '../parts/toolkit';
import { useProject, type Board } from '../project-state';
import { select } from '../view-state';
import { Needs, Part, Unlocks } from './relations';

export function DetailPane({ board, item }: { board: Board; item: Item }): ReactNode {
  const detail = useProject((state) => (state.detail?.key === item.key ? state.detail : undefined));
  const { sections = [], doneWhen = [], decisions } = detail?.text ?? {};
  const isDone = item.kind === 'task' && item.done;
  return (
    <aside className="detail" aria-label="Details" onKeyDown={({ key }) => key === 'Escape' && select(undefined)}>
      <Summary board={board} item={item} />
      {sections.map(({ heading, text }, at) => (
        <Part key={at} heading={heading}>
          <Markdown text={text} />
        </Part>
      ))}
      {doneWhen.length > 0 && (
        <Part heading="Done When">
          <ul className="conditions">
            {doneWhen.map((condition, at) => (
              <li key={at}>
                <Icon name={isDone ? 'check' : 'circle-small'} tone={isDone ? 'done' : undefined} />
                <Markdown text={condition} />
              </li>
            ))}
          </ul>
        </Part>
      )}
      {childrenOf(item).length > 0 && (
        <Part heading={item.kind === 'goal' ? 'Steps' : 'Tasks'}>
          <Some of={childrenOf(item)} first={10}>
            {(child) => <ItemLink board={board} item={child} />}
          </Some>
        </Part>
      )}
      {item.kind !== 'goal' && <Needs board={board} item={item} />}
      <Unlocks board={board} item={item} />
      {decisions && (
        <Part heading="Decisions">
          <Markdown text={decisions} />
        </Part>
      )}
      {isDone && detail?.saves && <Saves item={item} saves={detail.saves} />}
    </aside>
  );
}

function Summary({ board, item }: { board: Board; item: Item }): ReactNode {
  const cost = useProject((state) => state.overview?.costs?.byKey[item.key]);
  const look = item.kind === 'task' ? board.lookOf(item) : undefined;
  const standing = item.kind === 'task' ? look?.label : capitalised(progressWords(item.progress));
  const { size, settings } = item.source;
  const facts = [
    `${capitalised(item.kind)} ${item.id}`,
    size,
    settings.priority !== undefined && `priority ${settings.priority}`,
  ];
  return (
    <>
      <div className="detail-top">
        <span className="quiet">{[...facts, ...(settings.labels ?? [])].filter(Boolean).join(' · ')}</span>
        <IconButton icon="go-to-file" label="Open File" onClick={() => openFile(item.file)} />
        <IconButton icon="close" label="Close Details" onClick={() => select(undefined)} />
      </div>
      <h2>{item.title}</h2>
      <p className="standing">
        <ItemIcon board={board} item={item} />
        <span>{[standing, look?.reason, cost && usageWords(cost)].filter(Boolean).join(' · ')}</span>
      </p>
      <div className="buttons">
        {workOffers(board, item).map(({ action, label }, at) => (
          <Button
            key={action}
            secondary={at > 0 || look?.state === 'waiting' || look?.state === 'done'}
            onClick={() => act(action, item)}
          >
            {label}
          </Button>
        ))}
      </div>
      <div className="tools" role="group" aria-label="Edit">
        {editOffers(board, item).map(({ action, label, icon }) => (
          <IconButton key={action} icon={icon} label={label} onClick={() => act(action, item)} />
        ))}
        {isFrozen(board, item) && (
          <span className="quiet">
            <Icon name="lock" />{' '}
            {look && look.state !== 'done' ? 'It cannot be edited while it is built.' : 'Finished work stays as it is.'}
          </span>
        )}
      </div>
    </>
  );
}

function Saves({ item: { key }, saves }: { item: Item; saves: readonly TaskSave[] }): ReactNode {
  return (
    <Part heading="Saves">
      {saves.length === 0 && <p className="quiet">No save in this project's history built it.</p>}
      <Some of={saves}>
        {({ commit, subject, date, files }) => (
          <button
            className="line"
            title={files.map(({ file }) => file).join('\n')}
            onClick={() => host.postMessage({ type: 'open-save', key, commit })}
          >
            <Icon name="diff-multiple" />
            <span className="title">{subject}</span>
            <span className="note">{`${count(files.length, 'file')} · ${dayWords(date)}`}</span>
          </button>
        )}
      </Some>
    </Part>
  );
}
