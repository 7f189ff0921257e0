/** What a scripted Claude hands in as design documents. */
export const DESIGN = {
  title: 'Greet by name',
  problem: 'Front desks look names up by hand.\n## Not a heading',
  requirements: ['The greeting has the name in it'],
  nonGoals: ['Nicknames'],
  approaches: [
    { title: 'A list of guests', how: 'Read it from notes.txt.', costs: 'Someone has to keep it.', chosen: true },
    { title: 'Ask each guest', how: 'A prompt at the desk.', costs: 'Slower at the desk.' },
  ],
  why: 'The list is there already.',
  design: [{ title: 'What one sees', text: 'Hello, and the name.' }],
  openQuestions: ['Which name comes first?'],
  handOver: 'quick',
};

export const DECISION = {
  title: 'Greetings are lower case',
  context: 'Capitals looked like shouting.',
  decision: 'Every greeting is written in lower case.',
  alternatives: ['Title case, which differs by language'],
  consequences: ['Names lose their capitals'],
};

export const CONTEXT_SECTION = {
  number: 3,
  text: 'Guests read it.\n\n```mermaid\nflowchart LR\n  guest["Guest"] --> greeter["Greeter"]\n```',
  sources: ['notes.txt'],
  unknown: ['Who runs the desk?'],
};
