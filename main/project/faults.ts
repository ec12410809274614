/** What went wrong with a file, in words for its owner. */
import { ComputationError, InputError } from '../../solver/errors.ts';

/** What a project holds makes no sense. The message completes "The file is damaged: ...". */
export class Damage extends Error {}

export const readOnlyFault = (name: string): InputError =>
  new InputError(`${name} or its folder is read-only. Use a folder that you can write to.`);

export const busyFault = (name: string): InputError =>
  new InputError(
    `${name} is being written by another instance of Swage. Stop or close that one, or use another project ` +
      'file. Viewing and exporting still work.',
  );

export const isDamage = (error: unknown): boolean =>
  error instanceof Damage ||
  /^SQLITE_(CORRUPT|NOTADB|CONSTRAINT|ERROR)/.test((error as NodeJS.ErrnoException).code ?? '');

/** Translates the errors of the system and of SQLite, and returns others as they are. */
export function fileFault(error: unknown, name: string, action: 'read' | 'write'): unknown {
  const { code = '', message, syscall } = error as NodeJS.ErrnoException;
  const is = (pattern: RegExp): boolean => pattern.test(code);
  if (isDamage(error)) {
    return new InputError(`${name} is damaged: ${message}. It has been left as it is. Use a backup copy.`);
  }
  if (is(/^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL|SQLITE_IOERR_(WRITE|FSYNC))$/)) {
    return new ComputationError(
      `${name} could not be written: the disk is full, or takes no more data. What was saved before is ` +
        'unharmed. Free some space and try again.',
    );
  }
  if (is(/^SQLITE_BUSY/)) return busyFault(name);
  if (is(/^SQLITE_READONLY_DBMOVED$/)) {
    return new InputError(`${name} was moved or deleted while it was open. Save it under a new name.`);
  }
  if (is(/^SQLITE_READONLY_ROLLBACK$/)) {
    return new InputError(
      `${name} was cut off while being written and is now read-only. Copy it and its -journal file to a ` +
        'folder that you can write to, and open it there.',
    );
  }
  if (is(/^(ENOENT|ENOTDIR)$/)) {
    const subject = action === 'read' ? name : `The folder for ${name}`;
    return new InputError(`${subject} does not exist. Check the path.`);
  }
  if (is(/^EISDIR$/)) return new InputError(`${name} is a folder. Name a file.`);
  if (is(/^(EACCES|EPERM|EROFS|SQLITE_(READONLY|CANTOPEN|PERM))/)) {
    return action === 'write'
      ? readOnlyFault(name)
      : new InputError(`${name} may not be read. Check its permissions.`);
  }
  if (syscall !== undefined || is(/^(SQLITE_|ERR_INVALID_ARG_VALUE)/)) {
    return new InputError(
      `${name} could not be ${action === 'read' ? 'read' : 'written'} (${message}). Check the path and the disk.`,
    );
  }
  return error;
}

export function onFile<Value>(name: string, action: 'read' | 'write', work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw fileFault(error, name, action);
  }
}
