import type { Pm2App, StreamType } from './app.js';

const TOKEN = /\[([^\]]+)]|Y{4}|YY|M{1,4}|DD?|d{1,4}|HH?|hh?|mm?|ss?|SSS|ZZ?|[aA]/g;
const MONTHS =
  'January February March April May June July August September October November December';
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';

/** What pm2 makes of a text that the app prints: it may add the time, or wrap it in JSON. */
export function decorate(app: Pm2App, type: StreamType, text: string, time: number): string {
  const stamp = app.dateFormat && formatDate(new Date(time), app.dateFormat);
  if (!app.isJson) return stamp === undefined ? text : `${stamp}: ${text}`;
  const timestamp = stamp ?? new Date(time).toISOString();
  const wrapped = { message: text, timestamp, type, process_id: app.id, app_name: app.name };
  return `${JSON.stringify(wrapped)}\n`;
}

/** `log_date_format` has the tokens of Day.js without plugins, in English and in local time. */
function formatDate(date: Date, format: string): string {
  return format.replace(TOKEN, (token, literal?: string) => literal ?? formatToken(date, token));
}

function formatToken(date: Date, token: string): string {
  const { length } = token;
  const digits = (value: number, width = length): string => String(value).padStart(width, '0');
  const word = (words: string, index: number): string =>
    (words.split(' ')[index] ?? '').slice(0, length < 4 ? length : undefined);
  switch (token[0]) {
    case 'Y':
      return digits(date.getFullYear()).slice(-length);
    case 'M':
      return length > 2 ? word(MONTHS, date.getMonth()) : digits(date.getMonth() + 1);
    case 'D':
      return digits(date.getDate());
    case 'd':
      return length > 1 ? word(DAYS, date.getDay()) : digits(date.getDay());
    case 'H':
      return digits(date.getHours());
    case 'h':
      return digits(date.getHours() % 12 || 12);
    case 'm':
      return digits(date.getMinutes());
    case 's':
      return digits(date.getSeconds());
    case 'S':
      return digits(date.getMilliseconds());
    case 'a':
      return date.getHours() < 12 ? 'am' : 'pm';
    case 'A':
      return date.getHours() < 12 ? 'AM' : 'PM';
    default: {
      const offset = date.getTimezoneOffset();
      const parts = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60];
      const separator = length === 1 ? ':' : '';
      return (offset > 0 ? '-' : '+') + parts.map((part) => digits(part, 2)).join(separator);
    }
  }
}
