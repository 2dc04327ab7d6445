import { type APIOverwrite, type APIRole, PermissionFlagsBits as Bit } from 'discord-api-types/v10';

/** What the bot uses, by the names in Discord's settings. */
const PERMISSIONS = {
  'View Channel': Bit.ViewChannel,
  'Read Message History': Bit.ReadMessageHistory,
  'Send Messages': Bit.SendMessages,
  'Send Messages in Threads': Bit.SendMessagesInThreads,
  'Embed Links': Bit.EmbedLinks,
  'Attach Files': Bit.AttachFiles,
  'Add Reactions': Bit.AddReactions,
  'Manage Webhooks': Bit.ManageWebhooks,
};

export type Permission = keyof typeof PERMISSIONS;

/** The address at which a server's manager adds the bot, with all that it uses. */
export function invitationFor(application: string): string {
  const permissions = Object.values(PERMISSIONS).reduce((all, bit) => all | bit);
  return `https://discord.com/oauth2/authorize?client_id=${application}&scope=bot&permissions=${permissions}`;
}

/** What a member may do in a channel. Its roles include `@everyone`, which has the server's id. */
export function permissionsOf(
  member: { readonly id: string; readonly guild: string; readonly roles: readonly APIRole[] },
  overwrites: readonly APIOverwrite[],
): Permission[] {
  let bits = member.roles.reduce((all, role) => all | BigInt(role.permissions), 0n);
  const isAdministrator = (bits & Bit.Administrator) !== 0n;
  const ownRoles = member.roles.map(({ id }) => id).filter((id) => id !== member.guild);
  // Each layer overrides the one before it. Within a layer, allowing wins.
  for (const layer of [[member.guild], ownRoles, [member.id]]) {
    const rules = overwrites.filter(({ id }) => layer.includes(id));
    for (const { deny } of rules) bits &= ~BigInt(deny);
    for (const { allow } of rules) bits |= BigInt(allow);
  }
  const all = Object.keys(PERMISSIONS) as Permission[];
  return all.filter((name) => isAdministrator || (bits & PERMISSIONS[name]) !== 0n);
}
