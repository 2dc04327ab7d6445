import { createRequire } from 'node:module';
import { expect, test } from '@jest/globals';
import { plainOf } from '@chat/api';
import fc from 'fast-check';
import { reportOf } from './webhook.js';

const github: { name: string; examples: { repository?: object; sender?: { login: string } }[] }[] =
  createRequire(import.meta.url)('@octokit/webhooks-examples');
const textOf = async (body: unknown, headers = {}) => {
  const report = await reportOf(body, headers);
  return report?.formatted ? plainOf(report.formatted) : report?.text;
};
const POSTED = ['push', 'pull_request', 'issues', 'release', 'ping'];

test.each(POSTED)("makes a line and a link of each of GitHub's examples of %s", async (event) => {
  const { examples } = github.find(({ name }) => name === event)!;
  expect(examples.length).toBeGreaterThan(1);
  for (const example of examples) {
    const { text } = (await reportOf(example, { 'x-github-event': event }))!;
    expect(text).toMatch(example.repository ? /^\[\S+\/\S+] \w.+\nhttps:\/\/\S+$/ : /^\[\S+] \w.+$/);
    expect(text).not.toMatch(/undefined|null|\[object| {2}|0{12}/);
    if (event !== 'ping') expect(text).toContain(`] ${example.sender!.login} `);
    expect((await reportOf(example, {}))?.text).toBe(text);
  }
});

test("skips all of GitHub's other events, and says so", async () => {
  for (const { name, examples } of github.filter(({ name }) => !POSTED.includes(name))) {
    for (const example of examples) {
      expect(await reportOf(example, { 'x-github-event': name })).toEqual({
        skipped: expect.stringContaining(name),
      });
    }
  }
});

const gitea = {
  repository: { full_name: 'ann/hub', html_url: 'https://git.test/ann/hub' },
  sender: { login: 'ann' },
};
const gitlab = {
  project: { path_with_namespace: 'ann/hub', web_url: 'https://lab.test/ann/hub' },
  user: { username: 'ann' },
};
const alert = (status: string, instance: string) => ({
  status,
  labels: { alertname: 'DiskFull', instance },
  annotations: { summary: 'Under 5% is free' },
  generatorURL: 'http://prom.test/graph?g0.expr=up',
});

test.each<[string, unknown, string]>([
  [
    'a push to Gitea',
    {
      ...gitea,
      ref: 'refs/heads/main',
      after: 'b',
      compare_url: 'https://git.test/ann/hub/compare/a...b',
      total_commits: 7,
      commits: [{}],
      head_commit: { message: 'Fix it\n\nWhy' },
    },
    '[ann/hub] ann pushed 7 commits to main: Fix it\nhttps://git.test/ann/hub/compare/a...b',
  ],
  [
    'a new tag on Gitea, which it compares with zeros',
    { ...gitea, ref: 'refs/tags/v1', commits: [], compare_url: 'https://git.test/ann/hub/compare/0000...b' },
    '[ann/hub] ann pushed the tag v1\nhttps://git.test/ann/hub',
  ],
  [
    'a tag on Gitea',
    {
      ...gitea,
      ref: 'refs/tags/v1',
      after: 'b',
      compare_url: 'https://git.test/',
      commits: [],
      head_commit: null,
    },
    '[ann/hub] ann pushed the tag v1\nhttps://git.test/ann/hub',
  ],
  [
    'a merge on Gitea',
    {
      ...gitea,
      action: 'closed',
      pull_request: { number: 3, title: 'Tea', merged: true, html_url: 'https://git.test/3' },
    },
    '[ann/hub] ann merged pull request #3: Tea\nhttps://git.test/3',
  ],
  [
    'a push to GitLab',
    {
      object_kind: 'push',
      project: gitlab.project,
      repository: {},
      user_username: 'ann',
      ref: 'refs/heads/dev',
      before: 'a',
      after: 'b',
      total_commits_count: 1,
      commits: [{ id: 'b', message: 'Fix it' }],
    },
    '[ann/hub] ann pushed 1 commit to dev: Fix it\nhttps://lab.test/ann/hub/-/compare/a...b',
  ],
  [
    'a deleted branch on GitLab',
    { ...gitlab, object_kind: 'push', ref: 'refs/heads/dev', before: 'a', after: '0000', commits: [] },
    '[ann/hub] ann deleted the branch dev\nhttps://lab.test/ann/hub',
  ],
  [
    'a tag on GitLab, which may give only the full name',
    {
      object_kind: 'tag_push',
      project: gitlab.project,
      user_name: 'Ann Lee',
      ref: 'refs/tags/v2',
      before: '0000',
      after: 'b',
    },
    '[ann/hub] Ann Lee pushed the tag v2\nhttps://lab.test/ann/hub',
  ],
  [
    'an incident on GitLab',
    {
      ...gitlab,
      object_kind: 'work_item',
      object_attributes: {
        iid: 6,
        type: 'Incident',
        title: 'Smoke',
        action: 'open',
        url: 'https://lab.test/6',
      },
    },
    '[ann/hub] ann opened issue #6: Smoke\nhttps://lab.test/6',
  ],
  [
    'a merge request',
    {
      ...gitlab,
      object_kind: 'merge_request',
      object_attributes: { iid: 4, title: 'Tea', action: 'open', url: 'https://lab.test/4' },
    },
    '[ann/hub] ann opened merge request !4: Tea\nhttps://lab.test/4',
  ],
  [
    'an issue on GitLab',
    {
      ...gitlab,
      object_kind: 'issue',
      object_attributes: { iid: 5, title: 'Cold', action: 'close', url: 'https://lab.test/5' },
    },
    '[ann/hub] ann closed issue #5: Cold\nhttps://lab.test/5',
  ],
  [
    'a release on GitLab',
    {
      object_kind: 'release',
      project: gitlab.project,
      action: 'create',
      tag: 'v1',
      name: 'First',
      url: 'https://lab.test/v1',
    },
    '[ann/hub] published release v1: First\nhttps://lab.test/v1',
  ],
  [
    "Alertmanager's group",
    {
      version: '4',
      alerts: [alert('resolved', 'z'), ...['a', 'b', 'c', 'd'].map((each) => alert('firing', each))],
    },
    '[FIRING: 4, RESOLVED: 1] DiskFull on a, b, c and 1 more: Under 5% is free\nhttp://prom.test/graph?g0.expr=up',
  ],
  [
    'an alert that has only a message',
    {
      alerts: [
        { status: 'firing', labels: { alertname: 'Crash' }, annotations: { message: 'A pod restarts' } },
      ],
    },
    '[FIRING] Crash: A pod restarts',
  ],
  [
    "Grafana's alert",
    {
      title: 'long',
      message: 'longer',
      alerts: [{ ...alert('resolved', 'a'), panelURL: 'https://graf.test/d/1' }],
    },
    '[RESOLVED] DiskFull on a: Under 5% is free\nhttps://graf.test/d/1',
  ],
  [
    "Grafana's dashboard alert",
    { ruleName: 'Load', state: 'alerting', message: 'Too high', ruleUrl: 'https://graf.test/d/2' },
    '[ALERTING] Load: Too high\nhttps://graf.test/d/2',
  ],
  [
    "Slack's text",
    { text: '<!here> <https://ci.test/1|Build 1> &lt;ok&gt; <b>' },
    '@here Build 1 (https://ci.test/1) <ok> <b>',
  ],
  [
    "Slack's attachment",
    {
      attachments: [
        {
          title: 'Deploy',
          title_link: 'https://ci.test/2',
          text: 'It\nworked',
          fallback: 'no',
          fields: [{ title: 'Took', value: 3 }],
        },
      ],
    },
    'Deploy (https://ci.test/2) · It · worked · Took: 3',
  ],
  [
    "Slack's blocks",
    {
      text: 'Done',
      blocks: [
        { type: 'header', text: { type: 'plain_text', text: 'Done' } },
        {
          type: 'section',
          text: { text: 'All green' },
          accessory: { text: { text: 'Log' }, url: 'https://ci.test/3' },
        },
      ],
    },
    'Done\nAll green\nLog (https://ci.test/3)',
  ],
  [
    "Discord's content",
    { content: 'See [the log](https://ci.test/4)', embeds: null },
    'See the log (https://ci.test/4)',
  ],
  [
    "Discord's embed",
    {
      content: null,
      embeds: [
        {
          title: 'Down',
          description: 'No answer',
          url: 'https://up.test/',
          fields: [{ name: 'Site', value: 'shop' }],
        },
      ],
    },
    'Down (https://up.test/) · No answer · Site: shop',
  ],
  [
    "Discord's times and emoji",
    { content: '<t:1700000000:F> <:sad:123> ||end||' },
    '2023-11-14 22:13 UTC :sad: [spoiler: end]',
  ],
  ["Slack's styles and emoji", { text: '*Repo:* snake_case :tada:' }, 'Repo: snake_case 🎉'],
  [
    "Slack's rich text, once and in one piece",
    {
      text: 'We meet at ~7~ 8',
      blocks: [
        {
          type: 'rich_text',
          elements: [
            {
              type: 'rich_text_section',
              elements: [
                { type: 'text', text: 'We meet at ' },
                { type: 'text', text: '7', style: { strike: true } },
                { type: 'text', text: ' 8' },
              ],
            },
          ],
        },
      ],
    },
    'We meet at ~7~ 8',
  ],
  [
    'a text that says more than its blocks',
    { text: 'It failed', blocks: [{ type: 'section', text: { text: 'Step 3' } }] },
    'It failed\nStep 3',
  ],
  [
    "a card's button",
    { attachments: [{ title: 'Crash', actions: [{ text: 'Open', url: 'https://a.test/1' }] }] },
    'Crash · Open (https://a.test/1)',
  ],
  ['a long card', { attachments: [{ title: 'Error', text: 'x'.repeat(300) }] }, `Error · ${'x'.repeat(300)}`],
  [
    'a link at the end of a long card',
    { attachments: [{ text: `${'word '.repeat(55)}<https://ci.test/a/long/way/to/go|log>` }] },
    `${'word '.repeat(55)}log (https://ci.test/a/long/way/to/go)`,
  ],
  [
    'each of several cards, with its own link',
    { embeds: [{ title: 'One', url: 'https://a.test/1' }, null, { title: 'Two', url: 'https://a.test/2' }] },
    'One (https://a.test/1)\nTwo (https://a.test/2)',
  ],
  [
    'a card without the fields that have no value',
    {
      attachments: [
        {
          fields: [{ title: 'Reviewer', value: null }, { title: 'Tag' }, null, { title: 'Failed', value: 0 }],
        },
      ],
    },
    'Failed: 0',
  ],
  [
    'all places of an alert that has no link',
    { alerts: [...'abcd'].map((each) => ({ ...alert('firing', each), generatorURL: '' })) },
    '[FIRING: 4] DiskFull on a, b, c, d: Under 5% is free',
  ],
])('reads %s', async (_, body, text) => {
  expect(await textOf(body)).toBe(text);
});

test("posts any event that Gitea has written in Slack's format", async () => {
  expect(await textOf({ text: 'A new comment' }, { 'x-gitea-event': 'issue_comment' })).toBe('A new comment');
});

test('takes any JSON with the names of its formats, and never writes a missing value as a word', async () => {
  const names =
    'text content blocks attachments embeds fields title value url alerts labels status msg object_kind project repository issue';
  const key = fc.constantFrom(...names.split(' '));
  const leaf = fc.constantFrom('a', 'firing', 'push', 'https://a.test/', '', 1, null);
  const { body } = fc.letrec((tie) => ({
    body: fc.dictionary(key, tie('value'), { maxKeys: 6 }),
    value: fc.oneof({ maxDepth: 4 }, leaf, tie('body'), fc.array(tie('body'), { maxLength: 3 })),
  }));
  await fc.assert(
    fc.asyncProperty(body, async (json) => {
      expect((await textOf(json)) ?? '').not.toMatch(/undefined|null|\[object/);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("skips GitLab's epics, which have no project", async () => {
  expect((await reportOf({ object_kind: 'work_item' }, {}))?.skipped).toContain('work_item');
});

test.each([[{}], [[]], [null], [7], [' '], [{ alerts: [] }], [{ text: {} }], [{ object_kind: 'push' }]])(
  'does not know %j',
  async (body) => {
    expect(await reportOf(body, {})).toBeUndefined();
  },
);
