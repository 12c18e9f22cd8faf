export const EXPECTED = {
  'regex-difference':
    /^.* agree on every string\n"0\d" passes .*\n.* agree on every string\n"[\u017f\u212a]" passes .*iu, but.*$/,
  routes: /^user and page both take \/users\/\d{4}\navatar and image both take \/users\/\w+\/avatar\.png$/,
};

export const REPLIES = {
  'sanitizer.smt2': /^sat\n\(\(input "<[a-z]*<script>[a-z]*>"\)\)\nunsat\n$/,
};
