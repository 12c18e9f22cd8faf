// Finds a request that an access policy should refuse but does not, and proves the mended policy.
import { Bool, Int, Solver, and, or } from 'dpllt';
import { enumSort, recordSort, unionSort } from 'dpllt/datatypes';

const Role = enumSort('Role', ['guest', 'editor', 'admin']);
const User = recordSort('User', { id: Int, role: Role });
const Page = recordSort('Page', { owner: Int, isLocked: Bool });
const Action = unionSort('Action', {
  read: { page: Page },
  edit: { page: Page },
  copy: { from: Page, to: Page },
});

const [user, action] = [User.constant('user'), Action.constant('action')];
type PageExpr = ReturnType<typeof Page.constant>;

const isAdmin = user.get('role').eq('admin');
const owns = (page: PageExpr): Bool => and(user.get('role').neq('guest'), page.get('owner').eq(user.get('id')));
const mayEdit = (page: PageExpr): Bool => or(isAdmin, and(owns(page), page.get('isLocked').not()));

const changesLockedPage = action.match({
  read: () => false,
  edit: ({ page }) => page.get('isLocked'),
  copy: ({ to }) => to.get('isLocked'),
});

/** Only an admin may change a locked page. */
function audit(title: string, mayCopyTo: (page: PageExpr) => Bool): void {
  const isAllowed = action.match({
    read: () => true,
    edit: ({ page }) => mayEdit(page),
    copy: ({ to }) => mayCopyTo(to),
  });
  const solver = new Solver();
  solver.assert([isAllowed, changesLockedPage, isAdmin.not()]);
  const result = solver.check();
  if (result.status === 'unsat') console.log(`${title}: locked pages are safe`);
  if (result.status === 'sat') {
    const [{ role }, { tag }] = [result.model.get(user), result.model.get(action)];
    console.log(`${title}: an ${role} can ${tag} over a locked page`);
  }
}

audit('copying needs ownership', owns);
audit('copying needs the right to edit', mayEdit);
