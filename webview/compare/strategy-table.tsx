import "./strategy-table.css";
import type { StrategyId, StrategyResult } from "../../src/strategies/comparison";
import type { Inspection } from "../state";
import { StrategyRow } from "./strategy-row";

interface Props {
  readonly inspection: Inspection;
  readonly strategies: readonly StrategyResult[];
  readonly onOpen: (id: StrategyId) => void;
}

export function StrategyTable({ inspection, strategies, onOpen }: Props) {
  return (
    <table class="strategies" aria-label="Ways of iterating">
      <thead>
        <tr>
          <th scope="col">Way of iterating</th>
          <th scope="col">Visits</th>
          <th scope="col">Leaves</th>
          <th scope="col" title="A move is one element copied to another slot of the collection">
            Moves
          </th>
          <th scope="col" class="visually-hidden">
            Notes
          </th>
        </tr>
      </thead>
      <tbody>
        {strategies.map((strategy) => (
          <StrategyRow
            key={strategy.id}
            strategy={strategy}
            inspection={inspection}
            onOpen={() => onOpen(strategy.id)}
          />
        ))}
      </tbody>
    </table>
  );
}
