import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { text as readBody } from 'node:stream/consumers';

/** One reply of the model. A function is called when its turn comes, and may wait or look around first. */
export type Reply = { text: string } | { tool: string; input: object } | { status: number };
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

export const USAGE = { input_tokens: 1000, output_tokens: 100 };

export const say = (text: string): Reply => ({ text });
export const bash = (command: string): Reply => ({ tool: 'Bash', input: { command } });
export const write = (file_path: string, content: string): Reply => ({ tool: 'Write', input: { file_path, content } });
export const finish = (summary = 'It works.', decisions?: string[]): Reply => ({
  tool: 'mcp__director__finish_task',
  input: { summary, decisions },
});
export const hang: Turn = () => new Promise(() => undefined);

const textOf = (content: string | Block[] = ''): string =>
  typeof content === 'string' ? content : content.map((block) => block.text ?? textOf(block.content)).join('\n');

/** Stands in for the Messages API on loopback. Everything on the other side of it is the real Claude Code. */
export class ScriptedModel {
  /** The requests of the main conversation, which are those that offer tools. */
  requests: ModelRequest[] = [];
  private turns: Turn[] = [];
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
    this.requests = [];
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

  private async answer(request: http.IncomingMessage, response: http.ServerResponse) {
    const body = JSON.parse((await readBody(request).catch(() => '')) || '{}') as ModelRequest & { stream?: boolean };
    const json = (status: number, value: object) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));
    const refuse = (status: number) =>
      json(status, { type: 'error', error: { type: 'api_error', message: 'Scripted.' } });
    if (request.url?.split('?')[0] !== '/v1/messages') return refuse(404);

    const isMain = body.tools?.length > 0;
    if (isMain) this.requests.push(body);
    const turn = (isMain && this.turns.shift()) || say('All done.');
    const reply = typeof turn === 'function' ? await turn() : turn;
    if ('status' in reply) return refuse(reply.status);

    const id = `${Date.now()}_${++this.replies}`;
    const isTool = 'tool' in reply;
    const block = isTool
      ? { type: 'tool_use', id: `toolu_${id}`, name: reply.tool, input: reply.input }
      : { type: 'text', ...reply };
    const stop_reason = isTool ? 'tool_use' : 'end_turn';
    const message = { id: `msg_${id}`, type: 'message', role: 'assistant', model: body.model, usage: USAGE };
    if (!body.stream) return json(200, { ...message, content: [block], stop_reason });

    const delta = isTool
      ? { type: 'input_json_delta', partial_json: JSON.stringify(reply.input) }
      : { type: 'text_delta', ...reply };
    const events = [
      { type: 'message_start', message: { ...message, content: [] } },
      {
        type: 'content_block_start',
        index: 0,
        content_block: { ...block, ...(isTool ? { input: {} } : { text: '' }) },
      },
      { type: 'content_block_delta', index: 0, delta },
      { type: 'content_block_stop', index: 0 },
      { type: 'message_delta', delta: { stop_reason }, usage: USAGE },
      { type: 'message_stop' },
    ];
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    return response.end(events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join(''));
  }
}
