import json
import subprocess

command = ["riposte-cli", "solve", "bargaining", "--set", "k=1/2", "--json"]
result = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
print(result["outcome"], round(result["profile"]["measures"]["trade"], 3))
