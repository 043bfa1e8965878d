import { version as release } from '../../../package.json';
import { noContent, success } from '../responses';
import { GET_OR_POST, type Route } from '../route';

/** Clients choose features by `version`, so that is the dialect's. */
export const BUILD_INFO_ROUTE: Route = {
  methods: GET_OR_POST,
  paths: ['/status/buildinfo'],
  answer: ({ version }) =>
    success({
      version: version.number,
      revision: `ferula-${release}`,
      branch: '',
      buildUser: '',
      buildDate: '',
      goVersion: '',
    }),
};

export const HEALTH_ROUTES: Route[] = [
  {
    methods: ['GET'],
    paths: ['/', '/-/healthy', '/-/ready'],
    answer: ({ readOnly }) =>
      new Response(
        `Ferula is ready${readOnly ? ', and read-only' : ''}. Queries go to /api/v1/query.\n`,
      ),
  },
  { methods: ['GET'], paths: ['/ping'], answer: () => noContent() },
];
