// Finds the pairs of routes that one URL can reach, with such a URL.
import { Solver } from 'dpllt';
import { matches, string } from 'dpllt/strings';

const ROUTES: Record<string, RegExp> = {
  user: /^\/users\/\d+$/,
  settings: /^\/users\/settings$/,
  profile: /^\/users\/(?!settings$)[a-z]\w*$/,
  avatar: /^\/users\/\w+\/avatar\.png$/,
  image: /\.(png|jpe?g)$/i,
  page: /^\/[a-z]+\/\d{4}$/,
};

const url = string('url');
const solver = new Solver();
const routes = Object.entries(ROUTES).map(([name, pattern]) => ({ name, isReached: matches(url, pattern) }));

for (const [i, first] of routes.entries()) {
  for (const second of routes.slice(i + 1)) {
    const result = solver.check({ assumptions: [first.isReached, second.isReached] });
    if (result.status === 'sat') console.log(`${first.name} and ${second.name} both take ${result.model.get(url)}`);
  }
}
