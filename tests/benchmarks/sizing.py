"""What an engineer waits for: `select` over all shipped families, as a whole process."""

from measuring import COMMAND, agree, heading, processes, report

_JOB = [*COMMAND, "select", "power=5.5kW", "speed=1450"]


def measure(_):
    heading("Sizing")
    without, with_shafts, one_code = processes(
        _JOB, [*_JOB, "shaft1=28", "shaft2=28"], [*COMMAND, "validate", "2/931.311/20/25"]
    )
    agree("sizing", (without.status, with_shafts.status), (0, 0))
    report("`select` by power, speed and shafts", with_shafts, "`validate` of one code", one_code)
    report("The same without the shafts", without, "with them", with_shafts)
