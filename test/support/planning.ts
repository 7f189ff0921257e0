/** What a scripted Claude proposes. */
export const VISION = {
  name: 'Greeter',
  whatItDoes: 'Greets people by name.',
  whoItsFor: 'Front desks.',
  keyFeatures: ['A greeting', 'A farewell'],
  techStack: 'Text files.',
  success: 'Every guest is greeted.',
  decisions: ['English first'],
  openQuestions: ['Which other languages?'],
};

export const goal = (title: string) => ({ title, description: `${title}, every time.` });

export const task = (title: string, needs: string[] = []) => ({
  ref: title,
  title,
  description: `Write the ${title.toLowerCase()}.`,
  why: 'Guests notice.',
  size: 'small',
  doneWhen: ['It is in a file', 'It is in English', 'It is one line'],
  needs,
  touches: ['*.txt'],
});

export const GOALS = {
  title: 'The goals',
  overview: 'First hello, then goodbye.',
  goals: [goal('Guests are greeted'), goal('Guests are seen off')],
};

export const STEPS = {
  title: 'The steps and tasks',
  steps: [
    {
      goal: '1',
      title: 'First words',
      description: 'A greeting shows.',
      decisions: { locked: ['Lower case'], deferred: ['Sound'] },
      tasks: [task('Greeting'), task('Name tag', ['Greeting'])],
    },
    { goal: '2', title: 'Last words', description: 'A farewell shows.', tasks: [task('Farewell'), task('Wave')] },
  ],
};

export const BRAINSTORM = {
  topic: 'Greeting in colour',
  keyIdeas: ['Colour sets the mood'],
  openQuestions: ['Which colour?'],
  highlights: 'Red felt like a warning.\n## Not a heading',
  next: { action: 'quick', text: "Make the guest's greeting green" },
};

export const headings = (text: string) => text.split('\n').filter((line) => /^#+ /.test(line));
