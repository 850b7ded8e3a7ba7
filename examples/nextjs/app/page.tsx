import { connection } from "next/server";
import { settings } from "../settings";

export default async function Page() {
  // Without this, the page is rendered once, with the values that the build had.
  await connection();
  const { greeting, region } = settings.current;
  return <h1>{`${greeting} from ${region}`}</h1>;
}
