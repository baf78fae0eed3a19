import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import type { Redis } from 'ioredis';
import type { QueueOptions } from '../options.js';
import { PREFIX, type Member } from './protocol.js';
import { connect } from './redis.js';

type Role = 'coordinators' | 'workers';

/** Mail that nobody collects is gone after this many seconds. */
const MAIL_SECONDS = 60;
const BATCH = 32;

/** Notes one member, and lists the live ones of the other role. Only Redis's clock is trusted. */
const ANNOUNCE = `
  local time = redis.call('TIME')
  local now = time[1] * 1000 + math.floor(time[2] / 1000)
  redis.call('HSET', KEYS[1], ARGV[1], string.format('%.0f %s', now + ARGV[3], ARGV[2]))
  redis.call('EXPIRE', KEYS[1], ${MAIL_SECONDS})
  local live, entries = {}, redis.call('HGETALL', KEYS[2])
  for i = 1, #entries, 2 do
    local expiry, member = string.match(entries[i + 1], '^(%d+) (.*)$')
    if tonumber(expiry) > now then table.insert(live, member)
    else redis.call('HDEL', KEYS[2], entries[i]) end
  end
  return live
`;

/** One process's place on Redis: a mailbox, and a heartbeat that shows who else is there. */
export class Link {
  readonly id = randomUUID();
  /** Milliseconds between heartbeats. */
  readonly period: number;
  /**
   * How many of our heartbeats in a row must miss a member before it is dead. Counting them, not
   * the time, means that an outage of Redis or a pause of this process condemns nobody.
   */
  readonly patience: number;
  private readonly listener: Redis;
  private readonly closing = new AbortController();
  private readonly reported = new Set<string>();

  private constructor(
    readonly redis: Redis,
    readonly address: string,
    readonly log: (line: string) => void,
    private readonly role: Role,
    lease: number,
  ) {
    this.period = Math.min(1000, lease / 10);
    this.patience = Math.ceil(lease / 2 / this.period);
    this.listener = redis.duplicate().on('error', () => {});
  }

  static async open(role: Role, options: QueueOptions): Promise<Link> {
    const { leaseSeconds = 20, log = console.error } = options;
    const { redis, address } = await connect(options, log);
    return new Link(redis, address, log, role, 1000 * leaseSeconds);
  }

  /** Sends mail, which may be lost or come twice if Redis restarts. */
  post(recipient: string, mail: unknown): void {
    const key = `${PREFIX}:mail:${recipient}`;
    this.redis
      .multi()
      .rpush(key, serialize(mail))
      .expire(key, MAIL_SECONDS)
      .exec()
      .catch(this.warn);
  }

  listen<Mail>(receive: (mail: Mail) => void): void {
    const key = `${PREFIX}:mail:${this.id}`;
    void this.repeat(0, async () => {
      const [first, rest] = await Promise.all([
        this.listener.blpopBuffer(key, 5),
        this.listener
          .multi()
          .lrangeBuffer(key, 0, BATCH - 1)
          .ltrim(key, BATCH, -1)
          .exec(),
      ]);
      const batch = [...(first ? [first[1]] : []), ...((rest?.[0][1] ?? []) as Buffer[])];
      for (const bytes of batch) receive(deserialize(bytes));
    });
  }

  /** Says that this process lives, and gives the live members of the other role. */
  async announce<Other extends Member>(self: Member): Promise<Other[]> {
    const other: Role = this.role === 'workers' ? 'coordinators' : 'workers';
    const keys = [this.role, other].map((role) => `${PREFIX}:${role}`);
    const args = [self.id, JSON.stringify(self), this.period * this.patience];
    const members = (await this.redis.eval(ANNOUNCE, 2, ...keys, ...args)) as string[];
    return members.map((member) => JSON.parse(member));
  }

  /** Does `work` again and again, with a pause in milliseconds, until the link closes. */
  async repeat(pause: number, work: () => Promise<void>): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      const wait = await work().then(
        () => pause,
        (error) => (this.warn(error), this.period),
      );
      if (wait > 0) await setTimeout(wait, undefined, { signal }).catch(() => {});
    }
  }

  /** Logs a line unless it has been logged before. */
  logOnce(line: string): void {
    if (!this.reported.has(line)) this.log(line);
    this.reported.add(line);
  }

  /** Reports a fault such as a full Redis. An outage has been reported already. */
  readonly warn = (error: Error): void => {
    if (this.closing.signal.aborted || this.redis.status !== 'ready') return;
    if (error.name === 'ReplyError') this.logOnce(`Redis at ${this.address}: ${error.message}`);
  };

  /** Waits for `work` that needs Redis, but not through an outage. */
  async briefly(work: Promise<unknown>): Promise<void> {
    const limit = this.redis.status === 'ready' ? 3000 : 100;
    await Promise.race([work.catch(() => {}), setTimeout(limit, undefined, { ref: false })]);
  }

  /** With `linger`, the others still see this member until its last heartbeat expires. */
  async close({ linger = false } = {}): Promise<void> {
    this.closing.abort();
    this.listener.disconnect();
    const farewell = this.redis.multi().del(`${PREFIX}:mail:${this.id}`);
    if (!linger) farewell.hdel(`${PREFIX}:${this.role}`, this.id);
    await this.briefly(farewell.exec());
    this.redis.disconnect();
  }
}
