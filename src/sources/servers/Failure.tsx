import { Notice, type NoticeAction } from '../../ui/Notice';
import { Sentence } from './Sentence';

/** A failure's own sentence. A command that it names is offered for copying. */
export function Failure(props: {
  error: Error;
  title?: string;
  actions?: readonly NoticeAction[];
}) {
  const copying = () => {
    const command = /`(ferula --remote [^`]+)`/.exec(props.error.message)?.[1];
    const run = () => void navigator.clipboard.writeText(command ?? '');
    return command ? [{ label: 'Copy the command', run }] : [];
  };
  return (
    <Notice tone="error" title={props.title} actions={[...copying(), ...(props.actions ?? [])]}>
      <Sentence text={props.error.message} />
    </Notice>
  );
}
