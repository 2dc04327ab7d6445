import { z } from 'zod';
import { line, listOf, type Report, withLink, words } from './report.js';

/** Of more names, places or summaries, the rest are counted, if there is a link that shows them. */
const NAMED = 3;

const labels = z.record(z.string(), words).default({}).catch({});

const Alert = z.object({
  status: z.enum(['firing', 'resolved']),
  labels,
  annotations: labels,
  panelURL: words,
  generatorURL: words,
});

/** Alertmanager's body. Grafana sends the same, with more links. */
const Group = z.object({
  alerts: listOf(Alert).refine(({ length }) => length > 0),
  truncatedAlerts: z.number().catch(0),
  externalURL: words,
});

/** The body of Grafana's dashboard alerts, up to version 10. */
const Rule = z.object({ ruleName: z.string(), state: z.string(), message: words, ruleUrl: words });

/** Uptime Kuma's `msg`, and the `message` of programs that were written for a push service. */
const Notice = z.object({ title: words, msg: words, message: words });

export function noticeReport(json: unknown): Report | undefined {
  const { data } = Notice.safeParse(json);
  const text = data && (data.msg || data.message);
  return text ? { text: data.title ? `${data.title}: ${text}` : text } : undefined;
}

/** Reads what Alertmanager or Grafana sends. */
export function alertReport(json: unknown): Report | undefined {
  const { data: group } = Group.safeParse(json);
  if (group) return { text: groupText(group) };
  const { data: rule } = Rule.safeParse(json);
  if (!rule) return undefined;
  const heading = `[${rule.state.toUpperCase()}] ${rule.ruleName}`;
  return { text: withLink(line([heading, rule.message], ': '), rule.ruleUrl) };
}

function groupText({ alerts, truncatedAlerts, externalURL }: z.infer<typeof Group>): string {
  const firing = alerts.filter(({ status }) => status === 'firing');
  const resolved = alerts.length - firing.length;
  const shown = firing.length > 0 ? firing : alerts;
  const count = shown.length + truncatedAlerts;
  const state = `${firing.length > 0 ? 'FIRING' : 'RESOLVED'}${count > 1 ? `: ${count}` : ''}`;
  const others = firing.length > 0 && resolved > 0 ? `, RESOLVED: ${resolved}` : '';
  const [first] = shown;
  const link = [first?.panelURL, first?.generatorURL, externalURL].find(Boolean);
  const lists = [
    shown.map(({ labels }) => labels.alertname),
    shown.map(({ labels }) => labels.instance),
    shown.map(({ annotations: said }) => [said.summary, said.description, said.message].find(Boolean)),
  ].map((values) => [...new Set(values.filter(Boolean))]);
  const isCut = link !== undefined && lists.some(({ length }) => length > NAMED);
  const [names, places, summaries] = lists.map((all) =>
    isCut && all.length > NAMED
      ? `${all.slice(0, NAMED).join(', ')} and ${all.length - NAMED} more`
      : all.join(', '),
  );
  const heading = line([`[${state}${others}]`, names || 'An alert', places && `on ${places}`]);
  return withLink(line([heading, summaries], ': '), link, isCut ? externalURL : undefined);
}
