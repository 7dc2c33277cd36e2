"""Runs the encoder's linear layers in 8 bits, which labels nearly twice as fast on a CPU."""

import warnings
from collections.abc import Callable

import torch
from torch import nn


class QuantizedLinear(nn.Module):
    """A linear layer in 8 bits. `inputs` is a sample of what it gets.

    PyTorch quantizes a batch with one scale, and a few huge inputs would leave the rest no digits:
    that costs 3 points. So the inputs are first centred, and scaled by column and by token.
    """

    def __init__(self, layer: nn.Linear, inputs: torch.Tensor) -> None:
        super().__init__()
        self.centre = inputs.mean(0)
        spread = (inputs - self.centre).abs().amax(0).clamp(min=1e-2)
        self.factors = (layer.weight.abs().amax(0) / spread).sqrt()
        self.bias = layer.weight @ self.centre + layer.bias
        weights = layer.weight / self.factors
        scales, zeros = weights.abs().amax(1) / 127, torch.zeros(len(weights), dtype=torch.long)
        with warnings.catch_warnings(action="ignore"):  # that a later PyTorch will drop it
            weights = torch.quantize_per_channel(weights, scales, zeros, 0, torch.qint8)
        self.packed = torch.ops.quantized.linear_prepack(weights, None)

    def forward(self, inputs: torch.Tensor) -> torch.Tensor:
        inputs = (inputs - self.centre).mul_(self.factors)
        sizes = torch.maximum(inputs.amax(-1, True), -inputs.amin(-1, True))
        outputs = torch.ops.quantized.linear_dynamic(inputs.div_(sizes), self.packed, True)
        return torch.addcmul(self.bias, outputs, sizes, out=outputs)


@torch.inference_mode()
def quantize(module: nn.Module, run_sample: Callable[[], object]) -> None:
    """Replace the linear layers in `module`, going by their inputs during `run_sample`."""
    layers = {name: one for name, one in module.named_modules() if isinstance(one, nn.Linear)}
    seen: dict[nn.Module, list[torch.Tensor]] = {layer: [] for layer in layers.values()}
    for layer in seen:
        layer.register_forward_pre_hook(lambda own, args: seen[own].append(args[0].flatten(0, -2)))
    run_sample()
    for name, layer in layers.items():
        module.set_submodule(name, QuantizedLinear(layer, torch.cat(seen[layer])))
