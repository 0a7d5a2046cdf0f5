import './Button.css';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  Button as AriaButton,
  Tooltip,
  TooltipTrigger,
  type ButtonProps as AriaProps,
  type PressEvent,
} from 'react-aria-components';

export interface ButtonProps extends Omit<AriaProps, 'children' | 'className' | 'onPress'> {
  variant?: 'plain' | 'primary' | 'danger' | 'quiet' | 'link';
  icon?: LucideIcon;
  /** May be async, and then reports its own errors. */
  onPress?: (event: PressEvent) => unknown;
  children?: ReactNode;
}

export function Button({
  variant = 'plain',
  icon: Icon,
  children,
  isPending,
  onPress,
  ...props
}: ButtonProps): ReactNode {
  return (
    <AriaButton
      {...props}
      // React Aria's own isPending leaves announcements behind that name a button long gone.
      aria-disabled={isPending === true || undefined}
      onPress={isPending ? undefined : onPress}
      className={`button button-${variant}`}
      data-icon-only={children === undefined || undefined}
    >
      {Icon && <Icon aria-hidden />}
      {children}
    </AriaButton>
  );
}

export function IconButton({
  label,
  ...props
}: Omit<ButtonProps, 'children'> & { label: string; icon: LucideIcon }): ReactNode {
  return (
    <TooltipTrigger delay={700}>
      <Button variant="quiet" aria-label={label} {...props} />
      <Tooltip className="tooltip" offset={6}>
        {label}
      </Tooltip>
    </TooltipTrigger>
  );
}
