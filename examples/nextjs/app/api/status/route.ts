import { settings } from "../../../settings";

export function GET() {
  const { greeting, region } = settings.current;
  return Response.json({ greeting, region });
}
