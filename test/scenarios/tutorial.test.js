import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { folderWith } from '../support/files.js';
import { lastFrame } from '../support/scenes.js';

const lessons = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8')
  .split('\n## ')
  .slice(1);
const blockOf = (lesson) => /```(\w+)\n([^`]*)```([^]*)/.exec(lesson);

lessons.forEach((lesson, i) => {
  test(`lesson ${lesson.split('\n')[0]} gives the count that it states`, async (t) => {
    const [, language, text, after] = blockOf(lesson);
    const files =
      language === 'yaml' ? { 'my.yaml': text, 'my.l': blockOf(lessons[i - 1])[2] } : { 'my.l': text };
    const path = join(folderWith(t, files), Object.keys(files)[0]);
    const { plants } = await lastFrame(path, { onWarning: ({ message }) => t.fail(message) });
    const [, count, organ] = /(\d+) (stem|leaves)/.exec(after);
    t.is(plants[0].metrics()[organ === 'stem' ? 'stems' : 'leaves'], Number(count));
  });
});
