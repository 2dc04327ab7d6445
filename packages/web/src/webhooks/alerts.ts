import { z } from 'zod';
import { line, type Report, withLink, words } from './report.js';

const NAMED_PLACES = 3;

const labels = z.record(z.string(), words).catch({});

/** Alertmanager's body. Grafana sends the same, with more links. */
const Group = z.object({
  alerts: z
    .array(
      z.object({
        status: z.enum(['firing', 'resolved']),
        labels,
        annotations: labels,
        panelURL: words,
        generatorURL: words,
      }),
    )
    .min(1),
  truncatedAlerts: z.number().catch(0),
  externalURL: words,
});

/** The body of Grafana's dashboard alerts, up to version 10. */
const Rule = z.object({ ruleName: z.string(), state: z.string(), message: words, ruleUrl: words });

/** Reads what Alertmanager or Grafana sends. */
export function alertReport(json: unknown): Report | undefined {
  const { data: group } = Group.safeParse(json);
  if (group) return { text: groupText(group), isAlert: true };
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
  const names = some(shown.map((alert) => alert.labels.alertname)) || 'An alert';
  const places = some(shown.map((alert) => alert.labels.instance));
  const [first] = shown;
  const heading = line([`[${state}${others}]`, names, places && `on ${places}`]);
  const summary = ['summary', 'description', 'message'].map((name) => first?.annotations[name]).find(Boolean);
  return withLink(
    line([heading, summary], ': '),
    [first?.panelURL, first?.generatorURL, externalURL].find(Boolean),
  );
}

/** The first few that differ. */
function some(values: readonly (string | undefined)[]): string {
  const all = [...new Set(values.filter(Boolean))];
  const more = all.length - NAMED_PLACES;
  return all.slice(0, NAMED_PLACES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
