/** The data of a GraphQL response over HTTP. Any error throws. */
export async function ask<Data = unknown>(url: string, query: string, variables: object = {}): Promise<Data> {
  const response = await fetch(new URL("/graphql", url), {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ query, variables }),
  });
  const body = await response.text();
  const { data, errors } = response.ok ? JSON.parse(body) : { data: undefined, errors: true };
  if (errors) throw new Error(`HTTP ${response.status}: ${body.slice(0, 400)}`);
  return data;
}
