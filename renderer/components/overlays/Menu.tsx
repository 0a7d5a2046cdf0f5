import './Menu.css';
import { Ellipsis, type LucideIcon } from 'lucide-react';
import { useRef, type MouseEvent, type ReactNode } from 'react';
import { Menu, MenuItem, Popover } from 'react-aria-components';
import { create } from 'zustand';
import { describeKeys } from '../../text/keys.ts';
import { Button } from '../Button.tsx';

export interface Action {
  label: string;
  icon: LucideIcon;
  run: () => unknown;
  keys?: string;
  danger?: boolean;
}

/** Lets a list of actions hold `condition && action`. */
export function actionsOf(...candidates: (Action | false | undefined)[]): Action[] {
  return candidates.filter((each) => each !== false && each !== undefined);
}

interface OpenMenu {
  label: string;
  actions: readonly Action[];
  left: number;
  top: number;
}

const useMenu = create<{ menu: OpenMenu | null }>(() => ({ menu: null }));
const closeMenu = (): void => useMenu.setState({ menu: null });

/** At the pointer for a mouse event, else below the element. */
export function openMenu(
  at: MouseEvent | Element,
  label: string,
  actions: readonly Action[],
): void {
  if (at instanceof Element) {
    const { left, bottom } = at.getBoundingClientRect();
    useMenu.setState({ menu: { label, actions, left, top: bottom } });
  } else {
    at.preventDefault();
    useMenu.setState({ menu: { label, actions, left: at.clientX, top: at.clientY } });
  }
}

interface MenuButtonProps {
  label: string;
  actions: readonly Action[];
  icon?: LucideIcon;
  children?: ReactNode;
}

/** Without children, the button shows an ellipsis icon. */
export function MenuButton({
  label,
  actions,
  icon = Ellipsis,
  children,
}: MenuButtonProps): ReactNode {
  return (
    <Button
      icon={icon}
      aria-label={children ? undefined : label}
      aria-haspopup="menu"
      onPress={({ target }) => openMenu(target, label, actions)}
    >
      {children}
    </Button>
  );
}

export function MenuHost(): ReactNode {
  const menu = useMenu((state) => state.menu);
  const anchor = useRef<HTMLSpanElement>(null);
  return (
    <>
      <span ref={anchor} className="menu-anchor" style={{ left: menu?.left, top: menu?.top }} />
      {menu && (
        <Popover
          isOpen
          onOpenChange={closeMenu}
          triggerRef={anchor}
          placement="bottom start"
          offset={4}
          className="menu"
          aria-label={menu.label}
        >
          <Menu aria-label={menu.label} autoFocus="first" shouldFocusWrap onClose={closeMenu}>
            {menu.actions.map(({ label, icon: Icon, run, keys, danger }, index) => (
              <MenuItem
                key={index}
                className="row menu-item"
                textValue={label}
                data-danger={danger}
                // After the menu has given the focus back, so that a dialog can return it there too.
                onAction={() => requestAnimationFrame(() => setTimeout(run))}
              >
                <Icon aria-hidden />
                <span className="truncate">{label}</span>
                {keys && (
                  <span className="menu-keys" aria-hidden>
                    {describeKeys(keys)}
                  </span>
                )}
              </MenuItem>
            ))}
          </Menu>
        </Popover>
      )}
    </>
  );
}
