import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { text as readBody } from 'node:stream/consumers';

interface ToolCall {
  tool: string;
  input: object;
}

/** One reply of the model. A function is called when its turn comes, and may wait or look around first. */
export type Reply = { text: string } | ToolCall | { together: ToolCall[] } | { status: number };
export type Turn = Reply | (() => Reply | Promise<Reply>);

interface Block {
  type: string;
  text?: string;
  content?: string | Block[];
}

export interface ModelRequest {
  model: string;
  system: Block[];
  tools: { name: string }[];
  messages: { role: string; content: string | Block[] }[];
}

const USAGE = { input_tokens: 1000, output_tokens: 100 };

export const say = (text: string): Reply => ({ text });
export const bash = (command: string): Reply => ({ tool: 'Bash', input: { command } });
export const write = (file_path: string, content: string): Reply => ({ tool: 'Write', input: { file_path, content } });
export const finish = (summary = 'It works.', decisions?: string[]): Reply => ({
  tool: 'mcp__director__finish_task',
  input: { summary, decisions },
});
export const use = (tool: string, input: object = {}): Reply => ({ tool: `mcp__director__${tool}`, input });
export const delegate = (subagent_type: string, prompt: string): ToolCall => ({
  tool: 'Agent',
  input: { subagent_type, description: prompt, prompt },
});
export const hang: Turn = () => new Promise(() => undefined);

export const textOf = (content: string | Block[] = ''): string =>
  typeof content === 'string' ? content : content.map((block) => block.text ?? textOf(block.content)).join('\n');

export const titleIn = ({ system }: ModelRequest) => /^# Task: (.*)$/m.exec(textOf(system))?.[1] ?? '';

/** Stands in for the Messages API on loopback. Everything on the other side of it is the real Claude Code. */
export class ScriptedModel {
  /** The requests of the main conversation, which are those that offer tools. */
  requests: ModelRequest[] = [];
  /** Those of its subagents, once `playSubagents` has said how to tell them. */
  subagentRequests: ModelRequest[] = [];
  private subagents?: { prompt: RegExp; reply: (request: ModelRequest) => Reply | Promise<Reply> };
  private turns: Turn[] = [];
  private scripts?: { scriptOf: (title: string, brief: string) => Turn[]; left: Map<string, Turn[]> };
  private replies = 0;
  private readonly server = http.createServer((request, response) => void this.answer(request, response));

  static async start() {
    const model = new ScriptedModel();
    await once(model.server.listen(0, '127.0.0.1'), 'listening');
    return model;
  }

  get url() {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  /** Replaces the script. Once it has run out, the model only says that it is done. */
  play(...turns: Turn[]) {
    this.turns = turns;
    this.scripts = undefined;
    this.requests = [];
    this.subagentRequests = [];
  }

  /** For agents that run at once: each task, or way of trying it, has a script of its own, which goes on when resumed. */
  playTasks(scriptOf: (title: string, brief: string) => Turn[]) {
    this.play();
    this.scripts = { scriptOf, left: new Map() };
  }

  /** All that the agent of a task had been told by its latest request. */
  heardBy(title: string) {
    const { system = [], messages = [] } = this.requests.findLast((request) => titleIn(request) === title) ?? {};
    return [textOf(system), ...messages.map(({ content }) => textOf(content))].join('\n');
  }

  /** Subagents ask in no fixed order, so they are told by their system prompt and answered by a function. */
  playSubagents(prompt: RegExp, reply: (request: ModelRequest) => Reply | Promise<Reply>) {
    this.subagents = { prompt, reply };
  }

  get systemPrompt() {
    return textOf(this.requests[0]?.system);
  }

  /** What the tools answered in the latest request, in order. */
  get toolResults() {
    return (this.requests.at(-1)?.messages ?? [])
      .flatMap(({ content }) => (typeof content === 'string' ? [] : content))
      .filter(({ type }) => type === 'tool_result')
      .map(({ content }) => textOf(content));
  }

  get conversation() {
    return (this.requests.at(-1)?.messages ?? []).map(({ content }) => textOf(content)).join('\n');
  }

  stop() {
    this.server.closeAllConnections();
    this.server.close();
  }

  private turnsFor(request: ModelRequest) {
    if (!this.scripts) return this.turns;
    const { scriptOf, left } = this.scripts;
    const brief = textOf(request.system);
    const key = titleIn(request) + (/keep to: .*/.exec(brief)?.[0] ?? '');
    if (!left.has(key)) left.set(key, scriptOf(titleIn(request), brief));
    return left.get(key) ?? [];
  }

  private async answer(request: http.IncomingMessage, response: http.ServerResponse) {
    const body = JSON.parse((await readBody(request).catch(() => '')) || '{}') as ModelRequest & { stream?: boolean };
    const json = (status: number, value: object) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));
    const refuse = (status: number) =>
      json(status, { type: 'error', error: { type: 'api_error', message: 'Scripted.' } });
    if (request.url?.split('?')[0] !== '/v1/messages') return refuse(404);

    const subagents = this.subagents?.prompt.test(textOf(body.system)) ? this.subagents : undefined;
    const isMain = !subagents && body.tools?.length > 0;
    if (isMain) this.requests.push(body);
    if (subagents) this.subagentRequests.push(body);
    const turn = subagents ? () => subagents.reply(body) : (isMain && this.turnsFor(body).shift()) || say('All done.');
    const reply = typeof turn === 'function' ? await turn() : turn;
    if ('status' in reply) return refuse(reply.status);

    const id = `${Date.now()}_${++this.replies}`;
    const parts = 'together' in reply ? reply.together : [reply];
    const content = parts.map((part, at) =>
      'tool' in part
        ? { type: 'tool_use', id: `toolu_${id}_${at}`, name: part.tool, input: part.input }
        : { type: 'text', ...part },
    );
    const stop_reason = 'text' in reply ? 'end_turn' : 'tool_use';
    const message = { id: `msg_${id}`, type: 'message', role: 'assistant', model: body.model, usage: USAGE };
    if (!body.stream) return json(200, { ...message, content, stop_reason });

    const events = [
      { type: 'message_start', message: { ...message, content: [] } },
      ...parts.flatMap((part, index) => {
        const [empty, delta] =
          'tool' in part
            ? [{ input: {} }, { type: 'input_json_delta', partial_json: JSON.stringify(part.input) }]
            : [{ text: '' }, { type: 'text_delta', ...part }];
        return [
          { type: 'content_block_start', index, content_block: { ...content[index], ...empty } },
          { type: 'content_block_delta', index, delta },
          { type: 'content_block_stop', index },
        ];
      }),
      { type: 'message_delta', delta: { stop_reason }, usage: USAGE },
      { type: 'message_stop' },
    ];
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    return response.end(events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join(''));
  }
}
